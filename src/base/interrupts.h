#pragma once

namespace ubtree {

// Lets a long loop be cancelled. Call it with no page locked; it may not return.
class Interrupts {
 public:
  virtual void check_interrupts() = 0;

 protected:
  ~Interrupts() = default;
};

}  // namespace ubtree
