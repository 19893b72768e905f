#include "sim/base/cache.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/base/digest.h"
#include "sim/base/waiting.h"

static const char complete_mark[] = ".complete";

/* Makes the folder. Programs in it are run, so only the user may own it. arduino-builder cannot
 * take some characters in a path. */
static bool is_usable_root(segsim_path *root) {
    if (root->text[0] != '/' || strpbrk(root->text, "\"'\\{}\n")) {
        return false;
    }
    struct stat folder;
    if (lstat(root->text, &folder) != 0) {
        segsim_make_folders(root->text);
        mkdir(root->text, 0700);
    }
    return lstat(root->text, &folder) == 0 && folder.st_uid == geteuid() &&
           stat(root->text, &folder) == 0 && S_ISDIR(folder.st_mode) &&
           !(folder.st_mode & S_IWOTH) && access(root->text, W_OK | X_OK) == 0;
}

static bool find_root(segsim_path *root, segsim_error *error) {
    char own[32];
    snprintf(own, sizeof own, "segsim-cache-%u", (unsigned)geteuid());
    const char *const places[][2] = {{getenv("XDG_CACHE_HOME"), "segsim"},
                                     {getenv("HOME"), ".cache/segsim"},
                                     {getenv("TMPDIR"), own},
                                     {"/tmp", own}};
    for (size_t i = 0; i < sizeof places / sizeof places[0]; i++) {
        *root = segsim_path_in(places[i][0] ? places[i][0] : "", places[i][1]);
        if (is_usable_root(root)) {
            return true;
        }
    }
    return SEGSIM_FAIL(error, "there is no folder for segsim's cache; set XDG_CACHE_HOME to one "
                              "that you can write to");
}

/* The lock is on the folder itself. Returns -1 if it fails, with ENOENT if the folder has gone, and
 * EWOULDBLOCK if another has the lock. */
static int lock_folder(const char *path, bool waits) {
    const int lock = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0) {
        return -1;
    }
    bool is_taken = false;
    do {
        /* Some network drives have no locks, and are used without. */
        is_taken = flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    } while (is_taken && waits && segsim_wait_a_moment());
    struct stat held;
    struct stat named;
    if (!is_taken && fstat(lock, &held) == 0 && stat(path, &named) == 0 &&
        held.st_ino == named.st_ino) {
        return lock;
    }
    close(lock);
    errno = is_taken ? EWOULDBLOCK : ENOENT;
    return -1;
}

static bool is_before(struct timespec a, struct timespec b) {
    return a.tv_sec < b.tv_sec || (a.tv_sec == b.tv_sec && a.tv_nsec < b.tv_nsec);
}

/* Removes the entry that was used longest ago, if there are too many and it is not open. */
static bool remove_oldest(const char *folder, size_t most_entries) {
    segsim_listing listing = segsim_list_folder(folder);
    segsim_path oldest = {""};
    struct timespec oldest_time = {0};
    for (size_t i = 0; listing.count > most_entries && i < listing.count; i++) {
        const segsim_path path = segsim_path_in(folder, listing.entries[i]->d_name);
        struct stat entry;
        if (stat(path.text, &entry) == 0 &&
            (!*oldest.text || is_before(entry.st_mtim, oldest_time))) {
            oldest = path;
            oldest_time = entry.st_mtim;
        }
    }
    segsim_listing_free(&listing);
    const int lock = lock_folder(oldest.text, false);
    if (lock < 0) {
        return false;
    }
    unlinkat(lock, complete_mark, 0);
    segsim_remove_tree(oldest.text);
    close(lock);
    return !segsim_is_folder(oldest.text);
}

static void empty_folder(const char *path) {
    segsim_listing listing = segsim_list_folder(path);
    for (size_t i = 0; i < listing.count; i++) {
        segsim_remove_tree(segsim_path_in(path, listing.entries[i]->d_name).text);
    }
    segsim_listing_free(&listing);
}

bool segsim_cache_open(segsim_cache_entry *entry, segsim_cache_kind kind, uint64_t digest,
                       segsim_error *error) {
    segsim_path root;
    if (!find_root(&root, error)) {
        return false;
    }
    char name[24];
    snprintf(name, sizeof name, "%016" PRIx64, digest);
    const segsim_path entries = segsim_path_in(root.text, kind.name);
    entry->folder = segsim_path_in(entries.text, name);
    do {
        mkdir(entries.text, 0700);
        const bool exists = mkdir(entry->folder.text, 0700) == 0 || errno == EEXIST;
        entry->lock = exists ? lock_folder(entry->folder.text, true) : -1;
        if (entry->lock < 0 && errno == EWOULDBLOCK) {
            return SEGSIM_FAIL(error, SEGSIM_BUILD_STOPPED);
        }
        if (entry->lock < 0 && (!exists || errno != ENOENT)) {
            return SEGSIM_FAIL(error, "cannot use %s: %s; set XDG_CACHE_HOME to another folder",
                               entries.text, strerror(errno));
        }
    } while (entry->lock < 0);
    futimens(entry->lock, NULL);
    entry->is_complete = faccessat(entry->lock, complete_mark, F_OK, 0) == 0;
    if (!entry->is_complete) {
        empty_folder(entry->folder.text);
        while (remove_oldest(entries.text, kind.most_entries)) {
        }
    }
    return true;
}

void segsim_cache_mark(segsim_cache_entry *entry, bool is_complete) {
    entry->is_complete = is_complete;
    unlinkat(entry->lock, complete_mark, 0);
    const int mark =
        is_complete ? openat(entry->lock, complete_mark, O_WRONLY | O_CREAT | O_CLOEXEC, 0600) : -1;
    if (mark >= 0) {
        close(mark);
    }
}

void segsim_cache_close(const segsim_cache_entry *entry) {
    close(entry->lock);
}

uint64_t segsim_digest_embedded(const segsim_embedded_file *files) {
    uint64_t digest = 0;
    for (; files->name; files++) {
        digest = segsim_digest_text(segsim_digest_text(digest, files->name), files->text);
    }
    return digest;
}

bool segsim_cache_unpack(const char *kind, const segsim_embedded_file *files, segsim_path *folder,
                         segsim_error *error) {
    segsim_cache_entry entry;
    if (!segsim_cache_open(&entry, (segsim_cache_kind){kind, 4}, segsim_digest_embedded(files),
                           error)) {
        return false;
    }
    /* Programs that clean up temporary files may have taken some. */
    bool written = true;
    for (; written && files->name; files++) {
        if (!entry.is_complete ||
            !segsim_is_plain_file(segsim_path_in(entry.folder.text, files->name).text)) {
            segsim_cache_mark(&entry, false);
            written = segsim_put_file(entry.folder.text, files->name, files->text,
                                      strlen(files->text), error);
        }
    }
    if (written && !entry.is_complete) {
        segsim_cache_mark(&entry, true);
    }
    segsim_cache_close(&entry);
    *folder = entry.folder;
    return written;
}
