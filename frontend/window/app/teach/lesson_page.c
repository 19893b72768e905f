#include "frontend/window/app/teach/lesson_page.h"

#include <ctype.h>

#include "frontend/window/session/rewording.h"

static void add_reworded(segsim_text_page *page, segsim_tone tone, const char *bullet,
                         const char *sentence) {
    segsim_reworded reworded = segsim_reword_for_window(sentence);
    *reworded.text = (char)toupper((unsigned char)*reworded.text);
    segsim_page_add(page, (segsim_paragraph){.tone = tone}, "%s%s", bullet, reworded.text);
}

static void add_heading(segsim_text_page *page, segsim_tone tone, const char *text) {
    segsim_page_add_gap(page);
    segsim_page_add(page, (segsim_paragraph){.tone = tone, .face = SEGSIM_FACE_BOLD}, "%s", text);
}

static void add_next_move(segsim_text_page *page, const segsim_lesson *lesson,
                          segsim_panel_part picked) {
    char name[SEGSIM_PART_NAME_SIZE];
    if (!picked.kind) {
        segsim_page_add(page, (segsim_paragraph){.tone = SEGSIM_TONE_QUIET},
                        "Choose other pictures in the strip below, and type those too. On the "
                        "panel, click a wrong segment to correct it, or an LED to name it.");
        return;
    }
    segsim_name_part(&lesson->board, picked, name);
    segsim_page_add(page, (segsim_paragraph){.tone = SEGSIM_TONE_WARNING},
                    "Now click the segment, LED or RAM bit that really is %s. A right click on a "
                    "segment swaps the two on every digit. Esc cancels.",
                    name);
}

static void add_conclusions(segsim_text_page *page, const segsim_conclusions *conclusions) {
    static const segsim_tone tones[SEGSIM_CONCLUSION_KINDS] = {
        SEGSIM_TONE_GOOD, SEGSIM_TONE_WARNING, SEGSIM_TONE_NOTE};
    for (size_t kind = 0; kind < SEGSIM_CONCLUSION_KINDS; kind++) {
        if (conclusions->counts[kind]) {
            add_heading(page, tones[kind], segsim_conclusion_titles[kind]);
        }
        for (size_t i = 0; i < conclusions->counts[kind]; i++) {
            add_reworded(page, SEGSIM_TONE_QUIET, "• ", conclusions->sentences[kind][i]);
        }
    }
}

void segsim_write_lesson(segsim_text_page *page, const segsim_lesson *lesson,
                         segsim_panel_part picked) {
    if (*lesson->problem.message) {
        add_reworded(page, SEGSIM_TONE_BAD, "", lesson->problem.message);
        segsim_page_add_gap(page);
    }
    add_next_move(page, lesson, picked);
    if (lesson->step_count) {
        add_heading(page, SEGSIM_TONE_PLAIN, "You have taught");
    }
    bool is_corrected = false;
    for (size_t i = 0; i < lesson->step_count; i++) {
        char text[SEGSIM_SENTENCE_SIZE];
        segsim_describe_step(lesson, i, text, sizeof text);
        segsim_page_add(page, (segsim_paragraph){.link = i + 1}, "%s", text);
        is_corrected |= !lesson->steps[i].is_hint;
    }
    if (segsim_lesson_is_reading(lesson)) {
        add_heading(page, SEGSIM_TONE_NOTE, "Reading all the pictures…");
    } else if (lesson->is_learned) {
        if (is_corrected) {
            segsim_page_add(page, (segsim_paragraph){.tone = SEGSIM_TONE_QUIET},
                            "Your corrections overrule what follows.");
        }
        add_conclusions(page, &lesson->learned.conclusions);
    }
}
