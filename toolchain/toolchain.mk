# PGXS records the compiler and the system on which the server was built. This fits them to the ones
# at hand. To be included after PGXS; it is installed for extensions that add an operator class.

TOOLCHAIN := $(dir $(lastword $(MAKEFILE_LIST)))

# $(call existing,COMMAND,OTHERWISE)
existing = $(if $(shell command -v $(firstword $(1))),$(1),$(2))
CC := $(call existing,$(CC),cc)
CXX := $(call existing,$(CXX),c++)

# $(call unknown,COMPILER,FLAGS): those that it refuses. Most often one run shows that there are none.
refuses = $(shell $(1) -Wall -Werror $(2) -fsyntax-only /dev/null >/dev/null 2>&1 || echo yes)
unknown = $(if $(call refuses,$(1),$(2)),$(foreach flag,$(2),$(if $(call refuses,$(1),$(flag)),$(flag))))

# $(call fitted,COMPILER,FLAGS): the extension's own flags always stay.
fitted = $(filter-out $(call unknown,$(1),$(filter-out $(PG_CFLAGS) $(PG_CXXFLAGS),$(filter -W% -f%,$(2)))),$(2))

# The compiler is asked only when something is to be compiled.
SERVER_CFLAGS := $(CFLAGS)
SERVER_CXXFLAGS := $(CXXFLAGS)
override CFLAGS = $(call fitted,$(CC) -x c,$(SERVER_CFLAGS))
override CXXFLAGS = $(call fitted,$(CXX) -x c++,$(SERVER_CXXFLAGS))

# Searched last, so a header here serves only where the system has none.
override CPPFLAGS += -idirafter $(TOOLCHAIN)
