#include "sim/hosts/capture/formats/foreign.h"

#include <string.h>

#include "sim/base/folder.h"
#include "sim/base/text.h"
#include "sim/base/textfile.h"

#define MAGIC(at, bytes) .offset = (at), .magic = (bytes), .magic_size = sizeof(bytes) - 1

/* All that a row gives must match. A row with no magic is only for a file that is not text. */
typedef struct foreign_format {
    const char *name;
    const char *cure;
    const char *extension;
    size_t offset;
    const char *magic;
    size_t magic_size;
} foreign_format;

static const char from_scope[] = "save the waveform as CSV on the oscilloscope";
static const char from_rigol[] = "save the waveform as CSV on the oscilloscope, or convert it with "
                                 "wfmconvert of the RigolWFM package";
static const char from_sheet[] = "save the sheet as CSV";
static const char from_picture[] = "save the samples themselves from the instrument, as CSV or VCD";
static const char from_arrays[] =
    "write the samples as CSV, with a column of times and one for each channel";
static const char from_archive[] = "unpack it, and name the capture inside";
static const char from_fst[] = "convert it with GTKWave's fst2vcd";
static const char from_kingst[] = "open it in KingstVIS, and export the data as CSV";
static const char from_firmware[] = "run it with segsim firmware";

/* clang-format off */
static const foreign_format formats[] = {
    /* Analysers and simulators */
    {"a session of Saleae's Logic 1", "open it in Logic 1.x, and export the data as VCD or CSV", MAGIC(5, "Data save")},
    {"a session of Saleae's Logic 1", "open it in Logic 1.x, and export the data as VCD or CSV", .extension = ".logicdata"},
    {"an analog channel of Saleae's binary export", "name a digital_N.bin file, or export the raw data as CSV", MAGIC(0, "<SALEAE>\0\0\0\0\1\0\0\0")},
    {"an analog channel of Saleae's binary export", "name a digital_N.bin file, or export the raw data as CSV", MAGIC(0, "<SALEAE>\1\0\0\0\1\0\0\0")},
    {"one channel out of a Logic 2 session", "name the .sal file itself", MAGIC(0, "<SALEAE>")},
    {"a Kingst session", from_kingst, .extension = ".kvdat", MAGIC(0, "<")},
    {"a Kingst session", from_kingst, .extension = ".kvdat"},
    {"an ALIENTEK session", "open it in ATK-Logic, and export the data as CSV", .extension = ".atkdl"},
    {"a WaveForms workspace", "open it in WaveForms, and export the acquisition as CSV", .extension = ".dwf3work"},
    {"PulseView's settings for a session", "name the .sr file beside it", .extension = ".pvs", MAGIC(0, "[")},
    {"an FST waveform", from_fst, MAGIC(0, "\0\0\0\0\0\0\0\1\x49")},
    {"an FST waveform", from_fst, .extension = ".fst"},
    {"a GHW waveform", "run GHDL again with --vcd=FILE", MAGIC(0, "GHDLwave")},
    {"an LXT2 waveform", "convert it with GTKWave's lxt2vcd", MAGIC(0, "\x13\x80")},
    {"a ModelSim waveform", "convert it with wlf2vcd", .extension = ".wlf"},
    {"an FSDB waveform", "convert it with fsdb2vcd", .extension = ".fsdb"},

    /* Oscilloscopes */
    {"a Tektronix .isf waveform", from_scope, MAGIC(0, ":WFM")},
    {"a Tektronix .isf waveform", from_scope, .extension = ".isf"},
    {"a Tektronix .wfm waveform", from_scope, MAGIC(2, ":WFM#")},
    {"a Rigol .wfm waveform", from_rigol, MAGIC(0, "\xA5\xA5")},
    {"a Rigol .wfm waveform", from_rigol, MAGIC(0, "\xA1\xA5\0\0")},
    {"a Rigol .wfm waveform", from_rigol, MAGIC(0, "\x01\xFF\xFF\xFF")},
    {"a Rigol .bin waveform", from_rigol, MAGIC(0, "RG0")},
    {"a Keysight or Agilent .bin waveform", from_scope, MAGIC(0, "AG10")},
    {"a LeCroy waveform", from_scope, MAGIC(0, "WAVEDESC")},
    {"a LeCroy waveform", from_scope, MAGIC(11, "WAVEDESC")},
    {"an OWON waveform", from_scope, MAGIC(0, "SPB"), .extension = ".bin"},
    {"an oscilloscope's .wfm waveform", from_scope, .extension = ".wfm"},
    {"a PicoScope file", "open it in PicoScope, and save it as CSV", .extension = ".psdata"},

    /* Data in general */
    {"a WAV file", "convert it with sigrok-cli -I wav -i FILE -o FILE.sr", MAGIC(8, "WAVEfmt")},
    {"a MATLAB file", from_arrays, MAGIC(0, "MATLAB 5")},
    {"an HDF5 file", from_arrays, MAGIC(0, "\x89HDF")},
    {"a NumPy array", from_arrays, MAGIC(0, "\x93NUMPY")},
    {"an Excel workbook", from_sheet, .extension = ".xls"},
    {"a Microsoft Office file", from_sheet, MAGIC(0, "\xD0\xCF\x11\xE0")},
    {"compressed with gzip", "unpack it with gunzip", MAGIC(0, "\x1F\x8B")},
    {"compressed with bzip2", "unpack it with bunzip2", MAGIC(4, "1AY&SY")},
    {"compressed with xz", "unpack it with unxz", MAGIC(0, "\xFD" "7zXZ")},
    {"compressed with Zstandard", "unpack it with unzstd", MAGIC(0, "\x28\xB5\x2F\xFD")},
    {"a 7-Zip archive", from_archive, MAGIC(0, "7z\xBC\xAF")},
    {"a RAR archive", from_archive, MAGIC(0, "Rar!\x1A")},
    {"a tar archive", from_archive, MAGIC(257, "ustar")},

    /* Not samples at all */
    {"a PNG picture, not a capture", from_picture, MAGIC(0, "\x89PNG")},
    {"a JPEG picture, not a capture", from_picture, MAGIC(0, "\xFF\xD8\xFF")},
    {"a GIF picture, not a capture", from_picture, MAGIC(0, "GIF8")},
    {"a BMP picture, not a capture", from_picture, MAGIC(6, "\0\0\0\0"), .extension = ".bmp"},
    {"a TIFF picture, not a capture", from_picture, MAGIC(0, "II*\0")},
    {"a WebP picture, not a capture", from_picture, MAGIC(8, "WEBP")},
    {"a PDF document, not a capture", from_picture, MAGIC(0, "%PDF-")},
    {"a web page, not a capture", "download the raw file instead", MAGIC(0, "<!DOCTYPE html")},
    {"an XML file", from_picture, MAGIC(0, "<?xml")},
    {"a Git LFS pointer, not the capture itself", "fetch that with git lfs pull", MAGIC(0, "version https://git-lfs")},
    {"an ELF program, not a capture", from_firmware, MAGIC(0, "\177ELF")},
    {"Intel HEX firmware, not a capture", from_firmware, MAGIC(0, ":"), .extension = ".hex"},
    {"a JSON file, not a capture", "play a scenario with segsim run, or give a board to --board", MAGIC(0, "{"), .extension = ".json"},
};

static const struct {
    const char *member;
    const char *name;
    const char *cure;
} archives[] = {
    {"xl/workbook.xml", "an Excel workbook", from_sheet},
    {"content.xml", "an OpenDocument file", from_sheet},
    {"word/document.xml", "a Word document, not a capture", from_picture},
};
/* clang-format on */

/* Text has hardly any control characters but blanks. */
static bool is_binary(const char *head, size_t size) {
    size_t mark;
    const char *encoding = segsim_detect_encoding(head, size, &mark);
    const size_t width = strstr(encoding, "-32") ? 4 : strstr(encoding, "-16") ? 2 : 1;
    const bool big_endian = strstr(encoding, "BE");
    size_t controls = 0;
    for (size_t at = mark; at + width <= size; at += width) {
        uint32_t code = 0;
        for (size_t i = 0; i < width; i++) {
            code = code << 8 | (uint8_t)head[at + (big_endian ? i : width - 1 - i)];
        }
        if (code == 0 || code > 0x10FFFF) {
            return true;
        }
        controls += code < ' ' && (code < '\t' || code > '\r') && code != '\033';
    }
    return controls * width * 32 > size;
}

static bool check_table(const char *path, const char *head, size_t size, bool binary,
                        segsim_error *error) {
    for (const foreign_format *row = formats; row < formats + SEGSIM_COUNT(formats); row++) {
        const bool content_matches =
            row->magic ? row->offset + row->magic_size <= size &&
                             memcmp(head + row->offset, row->magic, row->magic_size) == 0
                       : binary;
        if (content_matches && (!row->extension || segsim_has_extension(path, row->extension))) {
            return SEGSIM_FAIL(error, "this is %s; %s", row->name, row->cure);
        }
    }
    return true;
}

bool segsim_check_not_foreign(const char *path, const char *head, size_t size,
                              segsim_error *error) {
    const bool binary = is_binary(head, size);
    if (!check_table(path, head, size, binary, error)) {
        return false;
    }
    if (binary && (segsim_has_extension(path, ".sr") || segsim_has_extension(path, ".sal") ||
                   segsim_has_extension(path, ".dsl"))) {
        return SEGSIM_FAIL(error,
                           "this is not a zip archive, as a session is; save the capture again");
    }
    return !binary || SEGSIM_FAIL(error, "this is not a capture in a format that segsim knows; "
                                         "export it as VCD or CSV from the program that made it");
}

bool segsim_refuse_archive(const char *path, zip_t *archive, segsim_error *error) {
    for (size_t i = 0; i < SEGSIM_COUNT(archives); i++) {
        if (zip_name_locate(archive, archives[i].member, 0) >= 0) {
            return SEGSIM_FAIL(error, "this is %s; %s", archives[i].name, archives[i].cure);
        }
    }
    if (!check_table(path, "", 0, true, error)) {
        return false;
    }
    const char *first = zip_get_name(archive, 0, 0);
    if (!first) {
        return SEGSIM_FAIL(error, "this zip archive is empty; save the capture again");
    }
    return SEGSIM_FAIL(
        error,
        "this zip archive, which starts with \"%.60s\", is not a session of sigrok, Logic 2 or "
        "DSView; if a capture is inside, unpack it, or else export one as VCD or CSV",
        first);
}
