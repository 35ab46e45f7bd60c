# The layers that know nothing of PostgreSQL, built as plain C++ under sanitizers.

PURE_LAYERS = curve space page tree language motion
PURE_SOURCES := $(wildcard $(PURE_LAYERS:%=src/%/*.cpp))
UNIT_SUPPORT := $(filter-out %_test.cpp,$(wildcard test/unit/*.cpp))
UNIT_OBJECTS := $(patsubst %.cpp,build/unit/%.o,$(PURE_SOURCES) $(wildcard test/unit/*.cpp))
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all

# Optimizing the tests themselves takes longer than it saves.
build/unit/src/%.o: UNIT_OPTIMIZE = -O1

build/unit/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++20 -g1 $(UNIT_OPTIMIZE) $(SANITIZE) $(WARNINGS) -D_GLIBCXX_ASSERTIONS \
		-fno-strict-aliasing -MMD -MP -Isrc -Itest -c $< -o $@

build/unit/run: $(UNIT_OBJECTS)
	$(CXX) $(SANITIZE) $^ -lgtest -lgtest_main -o $@

-include $(UNIT_OBJECTS:.o=.d)
