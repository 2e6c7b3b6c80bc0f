/* Section 7.2. */
#include "adapters/sbp/tables/chapters.h"

/* clang-format off */

const union row sbp_file_io[] = {
    INPUT(0x00A8, MSG_FILEIO_READ_REQ)
        INT(U32, sequence, "")
        INT(U32, offset, "bytes")
        INT(U8, chunk_size, "bytes")
        TEXT(filename) TO_END

    OUTPUT(0x00A3, MSG_FILEIO_READ_RESP)
        INT(U32, sequence, "")
        INT(U8, contents, "") TO_END

    INPUT(0x00A9, MSG_FILEIO_READ_DIR_REQ)
        INT(U32, sequence, "")
        INT(U32, offset, "entries")
        TEXT(dirname) TO_END

    /* The specification calls the contents bytes, but they are names. */
    OUTPUT(0x00AA, MSG_FILEIO_READ_DIR_RESP)
        INT(U32, sequence, "")
        TEXT(contents) TO_END NOTE("names ended by NULs; 0xFF ends the listing")

    INPUT(0x00AC, MSG_FILEIO_REMOVE)
        TEXT(filename) TO_END

    INPUT(0x00AD, MSG_FILEIO_WRITE_REQ)
        INT(U32, sequence, "")
        INT(U32, offset, "bytes")
        TEXT(filename) TO_NUL
        INT(U8, data, "") TO_END

    OUTPUT(0x00AB, MSG_FILEIO_WRITE_RESP)
        INT(U32, sequence, "")

    INPUT(0x1001, MSG_FILEIO_CONFIG_REQ)
        INT(U32, sequence, "")

    OUTPUT(0x1002, MSG_FILEIO_CONFIG_RESP)
        INT(U32, sequence, "")
        INT(U32, window_size, "messages")
        INT(U32, batch_size, "messages")
        INT(U32, fileio_version, "")
    END_TABLE
};

/* clang-format on */
