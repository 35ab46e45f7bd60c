#pragma once

#include "server/server.h"

#include "base/interrupts.h"

namespace ubtree {

// Lets the user cancel a loop in one of the pure layers.
struct QueryCancel final : Interrupts {
  void check_interrupts() override { CHECK_FOR_INTERRUPTS(); }
};

}  // namespace ubtree
