#include "adapters/sirf/numbering.h"

#include "base/util.h"

enum { SYSTEM_SHIFT = 13, NUMBER_MASK = 0xFF, QZSS_OFFSET = 192 };

/* The OSP manual's Appendix A. SiRF binary uses its GPS and SBAS rows. */
static const struct {
    int first, last, offset;
    enum constellation constellation;
} ranges[] = {
    {1, 32, 0, GNSS_GPS},         {38, 64, 27, GNSS_BEIDOU},          {120, 138, 0, GNSS_SBAS},
    {150, 159, 149, GNSS_BEIDOU}, {193, 202, QZSS_OFFSET, GNSS_QZSS}, {205, 254, 204, GNSS_GALILEO},
};

static const enum constellation osp_systems[] = {GNSS_GPS, GNSS_SBAS, GNSS_GLONASS, GNSS_GALILEO,
                                                 GNSS_BEIDOU};

struct satellite_id sirf_satellite(int64_t svid)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (svid >= ranges[i].first && svid <= ranges[i].last)
            return satellite_id(ranges[i].constellation, svid - ranges[i].offset);
    return (struct satellite_id){0};
}

int sirf_svid(struct satellite_id id)
{
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        int svid = id.number + ranges[i].offset;
        if (ranges[i].constellation == id.constellation && svid >= ranges[i].first &&
            svid <= ranges[i].last)
            return svid;
    }
    return 0;
}

struct satellite_id osp_satellite(int64_t sat_info)
{
    size_t system = (size_t)(sat_info >> SYSTEM_SHIFT);
    int64_t number = sat_info & NUMBER_MASK;
    if (system >= COUNT_OF(osp_systems))
        return (struct satellite_id){0};
    if (osp_systems[system] == GNSS_GPS && number > QZSS_OFFSET)
        return satellite_id(GNSS_QZSS, number - QZSS_OFFSET);
    return satellite_id(osp_systems[system], number);
}

int osp_sat_info(struct satellite_id id)
{
    if (id.constellation == GNSS_QZSS)
        return id.number + QZSS_OFFSET;
    for (size_t system = 0; system < COUNT_OF(osp_systems); system++)
        if (osp_systems[system] == id.constellation)
            return (int)system << SYSTEM_SHIFT | id.number;
    return 0;
}
