// Reads a street from the user's table of streets.
#pragma once

#include "server/server.h"

#include "esql/pure/street.h"

namespace ubtree::esql {

// Leaves the street's rows in SPI_tuptable, or raises an error if there are none. `streets` may be
// invalid. The caller is connected to SPI.
void select_blocks(Oid streets, const char* street);

// One of those rows. The block's line points into `line`.
language::Block block_in_row(uint64 row, const char* street, Vector<Vertex>& line);

}  // namespace ubtree::esql
