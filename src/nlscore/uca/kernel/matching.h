/* Cutting normalized text into pieces that have collation elements (section 7.2), as in matching.py. */
#ifndef NLSCORE_UCA_MATCHING_H
#define NLSCORE_UCA_MATCHING_H

#include "levels.h"

/* Returns false when memory runs out, or with the exception of a signal's handler. */
bool add_elements_of_text(Levels *levels, const Tables *tables, const Nfd *nfd);

#endif
