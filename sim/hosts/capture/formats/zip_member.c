#include "sim/hosts/capture/formats/zip_member.h"

#include <stdlib.h>

#if SEGSIM_WITH_ISAL
#include <isa-l/igzip_lib.h>

typedef struct segsim_inflater {
    struct inflate_state state;
    uint32_t stated_crc;
    uint8_t packed[16 << 10];
} inflater;

/* NULL for a member that is stored in any other way, or is empty and so may have no packed data. */
static inflater *start_inflating(zip_t *archive, const char *name) {
    zip_stat_t status;
    const bool deflated = zip_stat(archive, name, 0, &status) == 0 && status.size &&
                          status.comp_method == ZIP_CM_DEFLATE &&
                          status.encryption_method == ZIP_EM_NONE;
    inflater *own = deflated ? calloc(1, sizeof *own) : NULL;
    if (own) {
        isal_inflate_init(&own->state);
        own->state.crc_flag = ISAL_GZIP_NO_HDR;
        own->stated_crc = status.crc;
    }
    return own;
}

static const char *inflate(const segsim_zip_member *member, uint8_t *bytes, size_t room,
                           size_t *size) {
    inflater *own = member->inflater;
    struct inflate_state *state = &own->state;
    state->next_out = bytes;
    state->avail_out = (uint32_t)room;
    while (state->avail_out == room && state->block_state != ISAL_BLOCK_FINISH) {
        if (!state->avail_in) {
            const zip_int64_t got = zip_fread(member->file, own->packed, sizeof own->packed);
            if (got < 0) {
                return zip_file_strerror(member->file);
            }
            state->next_in = own->packed;
            state->avail_in = (uint32_t)got;
        }
        const uint32_t offered = state->avail_in;
        const bool valid = isal_inflate(state) == ISAL_DECOMP_OK;
        const bool stuck = state->avail_in == offered && state->avail_out == room &&
                           state->block_state != ISAL_BLOCK_FINISH;
        if (!valid || stuck) {
            return "its packed data is invalid";
        }
    }
    *size = room - state->avail_out;
    return *size || state->crc == own->stated_crc ? NULL : "CRC error";
}
#endif

const char *segsim_zip_member_open(segsim_zip_member *member, zip_t *archive, const char *name) {
#if SEGSIM_WITH_ISAL
    member->inflater = start_inflating(archive, name);
#endif
    member->file = zip_fopen(archive, name, member->inflater ? ZIP_FL_COMPRESSED : 0);
    return member->file ? NULL : zip_strerror(archive);
}

const char *segsim_zip_member_read(segsim_zip_member *member, uint8_t *bytes, size_t room,
                                   size_t *size) {
#if SEGSIM_WITH_ISAL
    if (member->inflater) {
        return inflate(member, bytes, room, size);
    }
#endif
    const zip_int64_t got = zip_fread(member->file, bytes, room);
    *size = (size_t)got;
    return got < 0 ? zip_file_strerror(member->file) : NULL;
}

void segsim_zip_member_close(segsim_zip_member *member) {
    if (member->file) {
        zip_fclose(member->file);
    }
    free(member->inflater);
    *member = (segsim_zip_member){0};
}
