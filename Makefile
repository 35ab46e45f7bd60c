MODULE_big = ubtree
EXTENSION = ubtree
# extensions/ has the control files and scripts of those that join ubtree to another extension. They
# use the same library, and need the other one only when they are created.
DATA = ubtree--1.0.sql $(sort $(wildcard extensions/*.control extensions/*.sql))
DATA_built = ubtree--1.0--1.1.sql
PGFILEDESC = "ubtree - multidimensional indexes on space-filling curves"

FOLDERS := $(patsubst src/%/,%,$(sort $(dir $(wildcard src/*/*.cpp src/*/pure/*.cpp))))
OBJS = $(FOLDERS:%=$(SERVER_BUILD)/%.o)
UNTESTABLE = $(if $(wildcard $(datadir)/extension/postgis.control),,postgis_%)
REGRESS = setup $(filter-out setup $(UNTESTABLE),$(sort $(basename $(notdir $(wildcard sql/*.sql)))))
EXTRA_CLEAN = build

WARNINGS = -Wall -Wextra -Wshadow -Wnon-virtual-dtor $(if $(WERROR),-Werror)

# The server leaves a function by longjmp, which would run no destructor and no handler.
PG_CXXFLAGS = -std=c++20 -fno-exceptions -fno-rtti -fvisibility=hidden -fno-strict-aliasing \
	-fwrapv -fno-math-errno -fno-plt -fno-omit-frame-pointer -MMD -MP $(WARNINGS)
PG_CPPFLAGS = -iquote . -Isrc -isystem $(includedir_server)
SHLIB_LINK = -lstdc++ -lm

# PGXS would compile bitcode without the flags above, and the JIT has nothing to inline here.
override with_llvm = no

include toolchain/server.mk

# Most of a compiler's time would go into the same headers again and again, so each folder is
# compiled as one unit. The names that a file keeps to itself must differ within its folder.
.PRECIOUS: build/units/%.cpp
build/units/%.cpp: %
	@mkdir -p $(@D)
	printf '#include "%s"\n' $(sort $(wildcard $</*.cpp)) >$@

# A new installation runs the script of 1.0 and then this one, which has a part for each feature.
UPDATE_PARTS = $(sort $(wildcard update/1.1/*.sql))
ubtree--1.0--1.1.sql: update/1.1 $(UPDATE_PARTS)
	cat $(UPDATE_PARTS) >$@

include src/opclass/headers.mk
include test/unit.mk test/fuzz.mk

export PG FLIGHTS CITIES AIRPORTS COUNTRIES WERROR SUITES ONLY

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
