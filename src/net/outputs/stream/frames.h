/* Takes apart the whole frames that an output sends together. A frame's label and line end count as
 * part of it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

size_t frames_first_size(const uint8_t *frames, size_t size);
size_t frames_count(const uint8_t *frames, size_t size);
