// The functions that the server calls, by the file that holds them. "Index Access Method Interface
// Definition" in PostgreSQL's manual says what each must do.
#pragma once

#include "server/server.h"

#include "tree/tree.h"

namespace ubtree {

class Schema;

// properties.cpp: the one function in which the two methods differ.
amproperty_function property_function(bool bounded);
bool is_bounded(Relation index);  // whether it is a BUB-Tree

// build.cpp
IndexBuildResult* build(Relation heap, Relation index, IndexInfo* info);
void build_empty(Relation index);
char* build_phase_name(int64 phase);

// insert.cpp
bool insert(Relation index, Datum* values, bool* nulls, ItemPointer tid, Relation table,
            IndexUniqueCheck unique, bool unchanged, IndexInfo* info);

// vacuum.cpp
IndexBulkDeleteResult* bulk_delete(IndexVacuumInfo* info, IndexBulkDeleteResult* stats,
                                   IndexBulkDeleteCallback callback, void* callback_state);
IndexBulkDeleteResult* vacuum_cleanup(IndexVacuumInfo* info, IndexBulkDeleteResult* stats);

// definition.cpp
void install_definition_hook();

// options.cpp
void register_options();
bytea* parse_options(Datum options, bool validate);
void check_altered_options(Relation index);
Fill fill_of(Relation index);
Frame frame_of(Relation index, const Schema& schema);  // for a build: later, the maps say

// validate.cpp
bool validate_class(Oid class_oid);

}  // namespace ubtree
