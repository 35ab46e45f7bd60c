# Builds OBJS and the library for the server that PG_CONFIG names, and keeps each server's objects
# apart, in $(SERVER_BUILD).

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs 2>/dev/null)

# Debian ships PGXS with the client, and the headers in a package of their own.
ifneq ($(and $(wildcard $(PGXS)),$(wildcard $(shell $(PG_CONFIG) --includedir-server 2>/dev/null)/postgres.h)),)

# All that pg_config prints tells two servers apart: version, folders and flags.
SERVER_ID := $(shell $(PG_CONFIG) | cksum | cut -d' ' -f1)
SERVER_BUILD := build/server-$(SERVER_ID)

include $(PGXS)
include toolchain/toolchain.mk
-include $(OBJS:.o=.d)

$(SERVER_BUILD)/%.o: build/units/src/%.cpp
	@mkdir -p $(@D)
	$(COMPILE.cc) -o $@ $<

# PGXS has one place for the library, so build/linked says whose it is.
$(shlib): build/linked
ifneq ($(shell cat build/linked 2>/dev/null),$(SERVER_ID))
.PHONY: build/linked
endif
build/linked:
	@rm -f $(shlib) && mkdir -p $(@D) && echo $(SERVER_ID) >$@

ifneq ($(filter-out $(MAJORVERSION),$(PG)),)
$(OBJS) $(shlib) installdirs installcheck: | other-server
other-server:
	$(error $(PG_CONFIG) is of PostgreSQL $(MAJORVERSION). To build for $(PG), name its pg_config in PG_CONFIG)
endif

TOOLCHAIN_DIR = $(CLASS_HEADERS_DIR)/toolchain
.PHONY: install-toolchain
install: install-toolchain
install-toolchain:
	$(MKDIR_P) '$(TOOLCHAIN_DIR)'
	$(INSTALL_DATA) toolchain/toolchain.mk toolchain/xlocale.h '$(TOOLCHAIN_DIR)'

else

# The other commands work before the development files are there.
all install installcheck clean:
	@echo "'$(PG_CONFIG)' leads to no development files of PostgreSQL. Name a server's pg_config in" \
		"PG_CONFIG, or let 'make demo' install them." >&2
	@false

endif
