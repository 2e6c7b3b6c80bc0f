/* Messages that the manuals name without a layout that can be trusted. */
#include "adapters/sirf/tables/tables.h"

/* clang-format off */

const union row sirf_opaque_table[] = {
    /* Obsolete, or never implemented. */
    OUTPUT(1, reference_navigation)             OPAQUE
    OUTPUT(3, true_tracker)                     OPAQUE
    OUTPUT(5, raw_tracker)                      OPAQUE
    SUB_OUTPUT(48, 5, dr_validity)              OPAQUE
    INPUT(135, switch_protocol)                 OPAQUE
    INPUT(141, set_editing_residual)            OPAQUE
    INPUT(142, set_steady_state_detection)      OPAQUE
    SUB_INPUT(172, 5, poll_dr_validity)         OPAQUE
    INPUT(182, set_uart_configuration_obsolete) OPAQUE

    /* Listed without a table. */
    SUB_OUTPUT(48, 4, dr_raw_block)             OPAQUE

    /* Its fields add up to 35 bytes, and its stated length is 86. */
    SUB_OUTPUT(48, 8, dr_data_block)            OPAQUE

    /* Its table has 52 bytes, and receivers send 12. */
    SUB_OUTPUT(92, 4, glonass_cw_mitigation)    OPAQUE

    /* Proprietary. */
    SUB_OUTPUT(225, 0, proprietary_debug)       OPAQUE
    OUTPUT(225, proprietary_output)             OPAQUE
    INPUT(228, proprietary_input)               OPAQUE

    END_TABLE
};

/* clang-format on */
