/* A column of numbers to exact weights. */
#ifndef CLI_CODE_TABLE_WEIGHTS_H
#define CLI_CODE_TABLE_WEIGHTS_H

#include "hufflane-code/table/column.h"

bool read_weights(table_column column, char decimal_mark, table_messages *messages);

#endif
