#!/bin/bash
# make soak [UBTREE_CRASHES=100] [UBTREE_SEED=n]
#
# The long form of the tests of concurrency, recovery and damage, with another seed each time.
# docs/safety.md has the other variables.
set -euo pipefail
cd "$(dirname "$0")/.."

export UBTREE_SEED=${UBTREE_SEED:-$((1 + RANDOM))}
export UBTREE_CRASHES=${UBTREE_CRASHES:-100}
export UBTREE_COMPARISONS=${UBTREE_COMPARISONS:-150}
export UBTREE_SLOTS=${UBTREE_SLOTS:-5000}
export UBTREE_DAMAGES=${UBTREE_DAMAGES:-150}
export FUZZ_SECONDS=${FUZZ_SECONDS:-20}
export GTEST_RANDOM_SEED=$UBTREE_SEED

echo "UBTREE_SEED=$UBTREE_SEED"
SUITES='unit fuzz tap' ONLY='Interleaving pages crashes replica exclusion overwritten' test/run.sh
echo "$(grep --count '^ok .*: crash [0-9]' build/test/tap.log) crashes, and no fault"
grep --extended-regexp '^ok .*(comparisons|damaged indexes)' build/test/tap.log | cut --delimiter=' ' --fields=4-
