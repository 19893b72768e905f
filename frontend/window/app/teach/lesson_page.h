/* A lesson in words: how to correct it, what has been taught, and what is still a guess. */
#ifndef SEGSIM_TEACH_LESSON_PAGE_H
#define SEGSIM_TEACH_LESSON_PAGE_H

#include "frontend/window/app/teach/lesson.h"
#include "frontend/window/app/widgets/text_page.h"

/* Adds to a page that has begun. A step's link is its number from 1. */
void segsim_write_lesson(segsim_text_page *page, const segsim_lesson *lesson,
                         segsim_panel_part picked);

#endif
