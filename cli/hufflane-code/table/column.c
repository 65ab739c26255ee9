#include "hufflane-code/table/column.h"

#include "hufflane-code/show.h"

bool reject_value(table_column column, size_t i, const char *noun, const char *fault, table_message *error) {
    const symbol_entry *entry = &column.alphabet->symbols[i];
    return set_message(error, entry->line, "the %s %s of %s %s", noun, excerpt(column.values[i]).text,
                       excerpt(entry->text).text, fault);
}
