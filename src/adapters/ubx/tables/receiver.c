/* The RXM, INF, ACK, MON and SEC classes. */
#include "adapters/ubx/layouts/monitor.h"
#include "adapters/ubx/layouts/raw.h"
#include "adapters/ubx/tables/chapters.h"

/* clang-format off */

#define HARDWARE_STATUS(pin_count) \
    LAYOUT(UBX_MON_HW_FIELDS) \
    OCTETS(vp, pin_count, "") \
    INT(U8, jam_ind, "")                   NOTE("0 for no CW jamming, to 255 for strong") \
    INT(U16, reserved2, "") \
    INT(U32, pin_irq, "") \
    INT(U32, pull_h, "") \
    INT(U32, pull_l, "")

const union row ubx_receiver_table[] = {
    POLLED_OUTPUT(UBX_RXM_RAWX, UBX-RXM-RAWX)
        LAYOUT(UBX_RXM_RAWX_FIELDS)
        GROUP(measurements)                COUNTED_BY(num_meas) GNSS_IDS
            LAYOUT(UBX_RXM_RAWX_ENTRY_FIELDS)
        END_GROUP

    OUTPUT(UBX_RXM_SFRBX, UBX-RXM-SFRBX)
        LAYOUT(UBX_RXM_SFRBX_FIELDS)
        INT(U32, dwrd, "")                 COUNTED_BY(num_words)

    /* These two stand for the two above up to u-blox 7. */
    POLLED_OUTPUT(UBX_RXM_RAW, UBX-RXM-RAW)
        LAYOUT(UBX_RXM_RAW_FIELDS)
        GROUP(measurements)                COUNTED_BY(num_sv)
            LAYOUT(UBX_RXM_RAW_ENTRY_FIELDS)
        END_GROUP

    OUTPUT(UBX_RXM_SFRB, UBX-RXM-SFRB)
        INT(U8, chn, "")
        INT(U8, svid, "")
        INT(U32, dwrd, "")                 TIMES(10)

    OUTPUT(UBX_RXM_RTCM, UBX-RXM-RTCM)
        INT(U8, version, "")
        INT(U8, flags, "")                 NOTE("bit 0: wrong CRC; bits 1-2: 1 unused, 2 used")
        INT(U16, sub_type, "")
        INT(U16, ref_station, "")
        INT(U16, msg_type, "")

    OUTPUT(UBX_INF_ERROR, UBX-INF-ERROR)     TEXT(text) TO_END
    OUTPUT(UBX_INF_WARNING, UBX-INF-WARNING) TEXT(text) TO_END
    OUTPUT(UBX_INF_NOTICE, UBX-INF-NOTICE)   TEXT(text) TO_END
    OUTPUT(UBX_INF_TEST, UBX-INF-TEST)       TEXT(text) TO_END
    OUTPUT(UBX_INF_DEBUG, UBX-INF-DEBUG)     TEXT(text) TO_END

    OUTPUT(UBX_ACK_NAK, UBX-ACK-NAK)       LAYOUT(UBX_ACK_FIELDS)
    OUTPUT(UBX_ACK_ACK, UBX-ACK-ACK)       LAYOUT(UBX_ACK_FIELDS)

    POLLED_OUTPUT(UBX_MON_VER, UBX-MON-VER)
        TEXT(sw_version)                   TIMES(UBX_SOFTWARE_SIZE)
        TEXT(hw_version)                   TIMES(UBX_HARDWARE_SIZE)
        GROUP(extensions)                  TO_END
            TEXT(text)                     TIMES(UBX_EXTENSION_SIZE)
        END_GROUP

    POLL(UBX_MON_HW, UBX-MON-HW)
    OUTPUT(UBX_MON_HW, UBX-MON-HW-6) ONLY_IF_EXACT /* of u-blox 5 and 6 */
        HARDWARE_STATUS(25)
    OUTPUT(UBX_MON_HW, UBX-MON-HW)
        HARDWARE_STATUS(17)

    POLLED_OUTPUT(UBX_MON_COMMS, UBX-MON-COMMS)
        INT(U8, version, "")
        INT(U8, n_ports, "")
        INT(U8, tx_errors, "")             NOTE("bits 2-4: the port in use, plus 1; 0 if untold")
        INT(U8, reserved, "")
        INT(U8, prot_ids, "")              TIMES(4)
        GROUP(ports)                       COUNTED_BY(n_ports)
            INT(U16, port_id, "")
            INT(U16, tx_pending, "bytes")
            INT(U32, tx_bytes, "")
            INT(U8, tx_usage, "%")
            INT(U8, tx_peak_usage, "%")
            INT(U16, rx_pending, "bytes")
            INT(U32, rx_bytes, "")
            INT(U8, rx_usage, "%")
            INT(U8, rx_peak_usage, "%")
            INT(U16, overrun_errs, "")
            INT(U16, msgs, "")             TIMES(4)
            RESERVED(reserved, 8)
            INT(U32, skipped, "bytes")
        END_GROUP

    POLL(UBX_MON_RF, UBX-MON-RF)
    OUTPUT(UBX_MON_RF, UBX-MON-RF-SHORT) ONLY_IF_EXACT
        LAYOUT(UBX_MON_RF_FIELDS)
        GROUP(blocks)                      COUNTED_BY(n_blocks)
            LAYOUT(UBX_MON_RF_SHORT_BLOCK_FIELDS)
        END_GROUP
    OUTPUT(UBX_MON_RF, UBX-MON-RF)
        LAYOUT(UBX_MON_RF_FIELDS)
        GROUP(blocks)                      COUNTED_BY(n_blocks)
            LAYOUT(UBX_MON_RF_BLOCK_FIELDS)
        END_GROUP

    POLL(UBX_SEC_SIG, UBX-SEC-SIG)
    OUTPUT(UBX_SEC_SIG, UBX-SEC-SIG-V1)
        LAYOUT(UBX_SEC_SIG_FIELDS)         FIXED(1)
        LAYOUT(UBX_SEC_SIG_V1_FIELDS)
    OUTPUT(UBX_SEC_SIG, UBX-SEC-SIG)
        LAYOUT(UBX_SEC_SIG_FIELDS)
        LAYOUT(UBX_SEC_SIG_V2_FIELDS)
        GROUP(frequencies)                 COUNTED_BY(jam_num_cent_freqs)
            LAYOUT(UBX_SEC_SIG_FREQUENCY_FIELDS)
        END_GROUP
    END_TABLE
};

/* clang-format on */
