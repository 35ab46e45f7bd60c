#!/bin/bash
# Checks that each folder of src/ includes only the headers that it may.
set -euo pipefail
cd "$(dirname "$0")/.."

# A folder of the index may include itself and those before it. The core never sees PostgreSQL.
core=(base curve space page tree)
index=("${core[@]}" server types opclass index scan planner aggregate inspect module)

# A feature may include the index, and the features named here. Its folder pure/ is as the core.
declare -A builds_on=(
    [curve_functions]=''
    [ri_tree]=curve_functions
    [schedule]=''
    [esql]=schedule
    [parts]=curve_functions
    [postgis]=''
    [motion]='curve_functions parts'
)

declare -A rank
for i in "${!index[@]}"; do
    rank[${index[i]}]=$i
done

is_pure() {
    [[ $1 == */pure/* || " ${core[*]} " == *" ${1%%/*} "* ]]
}

# may_include FOLDER OTHER
may_include() {
    if [[ -v builds_on[$1] ]]; then
        [[ -v rank[$2] || " $1 ${builds_on[$1]} " == *" $2 "* ]]
    else
        [[ -v rank[$2] ]] && ((${rank[$2]} <= ${rank[$1]}))
    fi
}

# objection FILE HEADER: prints why the file may not include the header, if it may not.
objection() {
    local file=$1 header=$2 path=${2:1:-1}
    local folder=${file%%/*}
    if [[ ! -v rank[$folder] && ! -v builds_on[$folder] ]]; then
        echo "$folder is not a known folder"
    elif [[ $path != *..* && -f src/$path ]]; then
        if ! may_include "$folder" "${path%%/*}"; then
            echo "$folder must not include $header"
        elif is_pure "$file" && ! is_pure "$path"; then
            echo "the file is pure, and $header is not"
        fi
    elif [[ $header != \<* || $path == *..* ]]; then
        echo "$header must be named by its folder, or stand in angle brackets"
    elif is_pure "$file" && [[ ! $path =~ ^([a-z_]+|[a-z0-9]*intrin\.h)$ ]]; then
        echo "the file is pure, and $header is not a header of standard C++ or of the processor"
    fi
}

objections=$(
    grep --recursive --line-number --only-matching --include='*.h' --include='*.cpp' \
        --perl-regexp '^\s*#\s*include\s*\K(<.*?>|".*?"|\S+)' src |
        while IFS=: read -r file line header; do
            why=$(objection "${file#src/}" "$header")
            [[ -z $why ]] || echo "$file:$line: $why"
        done
    grep --recursive --line-number --exclude-dir=server PG_VERSION_NUM src |
        sed -E 's/^([^:]*:[^:]*):.*/\1: what differs between servers belongs in src\/server/'
) || true
[[ -z $objections ]] || { echo "$objections" >&2 && exit 1; }
