/* Tries each shape, separator and plan, below as few lines of title as will do. */
#ifndef CLI_CODE_TABLE_READING_H
#define CLI_CODE_TABLE_READING_H

#include "hufflane-code/table/trial.h"

bool choose_reading(trial *chosen, table_lines lines, const table_options *options, table_messages *messages);

#endif
