# One libFuzzer program for each test/fuzz/NAME.cpp, on the pure layers.

FUZZERS := $(patsubst test/fuzz/%.cpp,build/fuzz/%,$(wildcard test/fuzz/*.cpp))
FUZZ_SUPPORT := $(filter-out %_test.cpp,$(wildcard test/unit/*.cpp))
FUZZ_OBJECTS := $(patsubst %.cpp,build/fuzz/%.o,$(PURE_LAYERS:%=build/units/src/%.cpp) $(FUZZ_SUPPORT))

build/fuzz/%.o: %.cpp
	@mkdir -p $(@D)
	clang++ $(PURE_FLAGS) -gline-tables-only -O1 -fsanitize=fuzzer-no-link -c $< -o $@

build/fuzz/pure.a: $(FUZZ_OBJECTS)
	rm -f $@ && ar rcs $@ $^

$(FUZZERS): build/fuzz/%: build/fuzz/test/fuzz/%.o build/fuzz/pure.a
	clang++ $(SANITIZE) -fsanitize=fuzzer $^ -o $@

-include $(FUZZ_OBJECTS:.o=.d) $(wildcard build/fuzz/test/fuzz/*.d)
