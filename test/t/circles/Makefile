MODULE_big = circles
OBJS = circles.o
EXTENSION = circles
DATA = circles--1.0.sql

UBTREE_HEADERS ?= $(includedir_server)/extension/ubtree
PG_CPPFLAGS = -I$(UBTREE_HEADERS) -isystem $(includedir_server)
PG_CXXFLAGS = -std=c++20 -fno-exceptions -fno-rtti
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)
include $(UBTREE_HEADERS)/toolchain/toolchain.mk
