#include "adapters/sbp/tables/catalog.h"

#include "adapters/sbp/frame.h"
#include "adapters/sbp/tables/chapters.h"

static const union row *const tables[] = {
    sbp_ext_events,  sbp_imu,         sbp_logging,       sbp_mag,      sbp_navigation,
    sbp_observation, sbp_settings,    sbp_solution_meta, sbp_system,   sbp_acquisition,
    sbp_file_io,     sbp_orientation, sbp_piksi,         sbp_sbas,     sbp_ssr,
    sbp_tracking,    sbp_user,        sbp_vehicle,       sbp_piksi_v2, NULL,
};

const struct catalog sbp_catalog = {
    .tables = tables, .order = LSB_FIRST, .raw = true, .payload_max = SBP_PAYLOAD_MAX};
