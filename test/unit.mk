# The layers that know nothing of PostgreSQL, built as plain C++ under sanitizers.

PURE_LAYERS = tree space curve page $(filter %/pure,$(FOLDERS))
UNIT_OBJECTS = build/unit/test/unit.o $(PURE_LAYERS:%=build/unit/src/%.o)
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all
PURE_FLAGS = -std=c++20 $(SANITIZE) $(WARNINGS) -fno-strict-aliasing -MMD -MP -iquote . -Isrc -Itest

# Optimizing the tests themselves takes longer than it saves.
build/unit/src/%.o: UNIT_OPTIMIZE = -O1

build/unit/%.o: build/units/%.cpp
	@mkdir -p $(@D)
	$(CXX) $(PURE_FLAGS) -g1 $(UNIT_OPTIMIZE) -D_GLIBCXX_ASSERTIONS -c $< -o $@

build/unit/run: $(UNIT_OBJECTS)
	$(CXX) $(SANITIZE) $^ -lgtest -lgtest_main -o $@

-include $(UNIT_OBJECTS:.o=.d)
