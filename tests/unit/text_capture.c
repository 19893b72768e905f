#include "tests/unit/text_capture.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/formats.h"

static text_capture result;

static void watch_everything(segsim_reader *reader) {
    for (size_t i = 0; i < reader->signal_count; i++) {
        const segsim_signal *signal = &reader->signals[i];
        segsim_append(result.changes, sizeof result.changes, "%s%s", i ? "," : "", signal->name);
        if (signal->threshold) {
            segsim_append(result.thresholds, sizeof result.thresholds, "%s ", signal->name);
            segsim_threshold_describe(signal->threshold, result.thresholds,
                                      sizeof result.thresholds);
            segsim_append(result.thresholds, sizeof result.thresholds, "\n");
        }
        if (signal->width > 1) {
            segsim_append(result.changes, sizeof result.changes, "[%d:%d]",
                          signal->first_index + signal->index_step * ((int)signal->width - 1),
                          signal->first_index);
        }
        for (unsigned bit = signal->width;
             bit-- > 0 && reader->watched_count < SEGSIM_MAX_WATCHED;) {
            reader->kept |= segsim_channel_bit(reader->watched_count);
            reader->watched[reader->watched_count++] = (segsim_channel){signal, bit};
        }
    }
    reader->watch(reader);
}

/* There is room for only two samples at a time, so a reader must stop and go on all over the file.
 */
static void list_changes(segsim_reader *reader) {
    segsim_sample list[2];
    segsim_samples samples = {list, 0, SEGSIM_COUNT(list)};
    for (; !reader->ended && reader->read(reader, &samples, &result.error); samples.count = 0) {
        assert_in_range(samples.count, 0, samples.room);
        for (const segsim_sample *sample = list; sample < list + samples.count; sample++) {
            segsim_append(result.changes, sizeof result.changes, " %lld:", (long long)sample->time);
            for (size_t i = 0; i < reader->watched_count; i++) {
                segsim_append(result.changes, sizeof result.changes, "%c",
                              "z01?"[(sample->low >> i & 1) + 2 * (sample->high >> i & 1)]);
            }
        }
    }
}

const text_capture *read_capture_file(const char *path, segsim_reader_settings settings) {
    result = (text_capture){0};
    segsim_reader *reader = segsim_reader_open(path, &settings, &result.error);
    if (reader) {
        watch_everything(reader);
        list_changes(reader);
        for (size_t i = 0; i < reader->note_count; i++) {
            segsim_append(result.notes, sizeof result.notes, "%s\n", reader->notes[i]);
        }
        result.reader = *reader;
        result.error = reader->ended ? (segsim_error){0} : result.error;
        segsim_reader_close(reader);
    }
    return &result;
}

const text_capture *read_capture(const char *text, segsim_reader_settings settings) {
    char path[] = "/tmp/segsim-capture-XXXXXX";
    const int file = mkstemp(path);
    assert_int_equal(write(file, text, strlen(text)), strlen(text));
    close(file);
    read_capture_file(path, settings);
    unlink(path);
    /* The reader had this descriptor, and must have closed it even after a refusal. */
    assert_int_equal(fcntl(file, F_GETFD), -1);
    return &result;
}

const text_capture *read_piped_capture(const char *text, segsim_reader_settings settings) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    const pid_t writer = fork();
    if (writer == 0) {
        close(ends[0]);
        _exit(write(ends[1], text, strlen(text)) < 0);
    }
    close(ends[1]);
    char path[32] = "";
    segsim_append(path, sizeof path, "/dev/fd/%d", ends[0]);
    read_capture_file(path, settings);
    close(ends[0]);
    assert_int_equal(waitpid(writer, NULL, 0), writer);
    return &result;
}

const text_capture *read_plain_capture(const char *text) {
    return read_capture(text, (segsim_reader_settings){0});
}

const char *with_repeats(const char *head, const char *middle, size_t count, const char *tail) {
    static char text[3 * SEGSIM_TEXT_BLOCK];
    assert_true(strlen(head) + count * strlen(middle) + strlen(tail) < sizeof text);
    char *end = stpcpy(text, head);
    for (; count; count--) {
        end = stpcpy(end, middle);
    }
    stpcpy(end, tail);
    return text;
}

void assert_reads(const char *text, const char *changes, const char *note) {
    read_plain_capture(text);
    assert_string_equal(result.error.message, "");
    assert_string_equal(result.changes, changes);
    if (note) {
        assert_contains(result.notes, note);
    } else {
        assert_string_equal(result.notes, "");
    }
}

void assert_refused(const char *text, const char *fragment) {
    assert_contains(read_plain_capture(text)->error.message, fragment);
}

void assert_channel_names(const char *text, const char *names) {
    read_plain_capture(text);
    assert_string_equal(result.error.message, "");
    /* The names end before the first change. */
    result.changes[strcspn(result.changes, ":")] = '\0';
    *strrchr(result.changes, ' ') = '\0';
    assert_string_equal(result.changes, names);
}
