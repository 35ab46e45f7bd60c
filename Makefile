MODULE_big = ubtree
EXTENSION = ubtree
DATA_built = build/ubtree--1.0.sql
PGFILEDESC = "ubtree - multidimensional indexes on space-filling curves"

SOURCES := $(wildcard src/*/*.cpp)
OBJS = $(SOURCES:.cpp=.o)
REGRESS = setup $(filter-out setup,$(sort $(basename $(notdir $(wildcard sql/*.sql)))))
EXTRA_CLEAN = $(OBJS:.o=.d) build

WARNINGS = -Wall -Wextra -Wshadow -Wnon-virtual-dtor $(if $(WERROR),-Werror)

# The server leaves a function by longjmp, which would run no destructor and no handler.
PG_CXXFLAGS = -std=c++20 -fno-exceptions -fno-rtti -fvisibility=hidden -fno-strict-aliasing \
	-fwrapv -fno-math-errno -fno-plt -fno-omit-frame-pointer -MMD -MP $(WARNINGS)
PG_CPPFLAGS = -Isrc -isystem $(includedir_server)
SHLIB_LINK = -lstdc++ -lm

# PGXS would compile bitcode without the flags above, and the JIT has nothing to inline here.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs 2>/dev/null)

# The commands below must work before PostgreSQL's development files are there.
ifneq ($(wildcard $(PGXS)),)
include $(PGXS)
-include $(OBJS:.o=.d)
else
all install installcheck clean:
	@echo "PostgreSQL 15's development files are missing. 'make demo' installs them." >&2
	@false
endif

build/ubtree--1.0.sql: ubtree--1.0.sql $(sort $(wildcard script/*.sql))
	@mkdir -p $(@D)
	cat $^ >$@

include test/unit.mk test/fuzz.mk

export PG_CONFIG FLIGHTS CITIES AIRPORTS COUNTRIES WERROR SUITES ONLY

.PHONY: demo test soak bench lint deb
demo:
	@bench/demo.sh
test:
	@test/run.sh
soak:
	@test/soak.sh
deb:
	@tools/deb.sh
bench:
	@bench/run.sh $(BENCH)
lint:
	@tools/lint.sh
