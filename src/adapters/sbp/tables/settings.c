/* Section 6.7. */
#include "adapters/sbp/tables/chapters.h"

/* clang-format off */

#define SETTING(parts) TEXT(setting) TO_END NOTE(parts) NOTE("each ended by a NUL")

const union row sbp_settings[] = {
    INPUT(0x00A1, MSG_SETTINGS_SAVE)

    INPUT(0x00A0, MSG_SETTINGS_WRITE)
        SETTING("section, name and value,")

    OUTPUT(0x00AF, MSG_SETTINGS_WRITE_RESP)
        INT(U8, status, "") NOTE("0 accepted, 1 bad value, 2 no such setting,")
                            NOTE("3 bad name, 4 read-only, 5 locked for now,")
                            NOTE("6 other error")
        SETTING("section, name and value,")

    INPUT(0x00A4, MSG_SETTINGS_READ_REQ)
        SETTING("section and name,")

    OUTPUT(0x00A5, MSG_SETTINGS_READ_RESP)
        SETTING("section, name and value,")

    INPUT(0x00A2, MSG_SETTINGS_READ_BY_INDEX_REQ)
        INT(U16, index, "")

    OUTPUT(0x00A7, MSG_SETTINGS_READ_BY_INDEX_RESP)
        INT(U16, index, "")
        SETTING("section, name, value and perhaps a type,")

    OUTPUT(0x00A6, MSG_SETTINGS_READ_BY_INDEX_DONE)
    END_TABLE
};

/* clang-format on */
