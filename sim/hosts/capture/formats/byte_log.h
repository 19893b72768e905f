/* Parses a log of bytes that another program has decoded:
 *
 *     C0 06 5B                               a transaction a line, in hex
 *     spi-1: C0 06 5B, i2c-1: Data write: 06 sigrok-cli
 *     name,type,start_time,...               the data table of Saleae's Logic 2
 *     Time [s],Packet ID,MOSI,MISO           Saleae's export of an SPI analyzer */
#ifndef SEGSIM_FORMATS_BYTE_LOG_H
#define SEGSIM_FORMATS_BYTE_LOG_H

#include "sim/base/clock.h"
#include "sim/hosts/capture/formats/text_stream.h"

typedef enum segsim_byte_layout {
    SEGSIM_BYTES_IN_LINES,
    SEGSIM_BYTES_FROM_SIGROK,
    SEGSIM_BYTES_IN_TABLE,
} segsim_byte_layout;

typedef enum segsim_byte_column {
    SEGSIM_COLUMN_TIME,
    SEGSIM_COLUMN_DECODER,
    SEGSIM_COLUMN_TYPE,
    SEGSIM_COLUMN_PACKET,
    SEGSIM_COLUMN_MOSI,
    SEGSIM_COLUMN_MISO,
    SEGSIM_COLUMN_ADDRESS,
    SEGSIM_COLUMN_READ,
    SEGSIM_COLUMN_DATA,
    SEGSIM_COLUMN_COUNT,
} segsim_byte_column;

typedef struct segsim_logged_byte {
    bool exists; /* false after the last */
    bool opens;  /* it is the first of a transaction */
    uint8_t value;
    uint8_t reply; /* MISO's byte if there is one, or else `value` */
    int64_t time;  /* in nanoseconds; 0 unless the log is a table */
} segsim_logged_byte;

/* A copy reads on from the same place. */
typedef struct segsim_byte_log {
    segsim_text_stream *text; /* if NULL, only `lines` are read */
    segsim_strview lines;
    segsim_byte_layout layout;
    bool is_spi; /* these two say which decoder wrote it, if that is known */
    bool is_i2c;
    char decoder[64];

    char separator;
    size_t columns[SEGSIM_COLUMN_COUNT]; /* from 1; 0 for one that the table lacks */
    char packet[24];

    segsim_strview words; /* what is left of the current line */
    bool opens;
    bool marks_ends; /* a row so far has said that a transaction ended */
} segsim_byte_log;

/* Whether the first block is such a log. If so, `log` is ready to read that block alone. */
bool segsim_byte_log_recognise(segsim_byte_log *log, const segsim_text_stream *text);

/* Makes a log that has not been read yet read the whole of `text`. */
void segsim_byte_log_attach(segsim_byte_log *log, segsim_text_stream *text);

/* An error gives its line, if the log is attached. */
bool segsim_byte_log_next(segsim_byte_log *log, segsim_logged_byte *byte, segsim_error *error);

#endif
