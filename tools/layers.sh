#!/bin/bash
# Checks that each layer of src/ includes only the headers that it may.
set -euo pipefail
cd "$(dirname "$0")/.."

# A layer may include itself and those before it. The pure ones never see PostgreSQL.
pure=(base curve space page tree language motion)
layers=("${pure[@]}" server types opclass am functions)
declare -A barred=([language]='space page tree' [motion]='space page tree')

declare -A rank
for i in "${!layers[@]}"; do
    rank[${layers[i]}]=$i
done

# objection PLACE LAYER HEADER: prints why the layer may not include the header, if it may not.
objection() {
    local place=$1 layer=$2 header=$3 path=${3:1:-1}
    local target=${path%%/*}
    if [[ -z ${rank[$layer]:-} ]]; then
        echo "$place: $layer is not a known layer"
    elif [[ $path != *..* && -n ${rank[$target]:-} ]]; then
        if ((${rank[$target]} > ${rank[$layer]})) || [[ " ${barred[$layer]:-} " == *" $target "* ]]; then
            echo "$place: $layer must not include $header"
        fi
    elif [[ $header != \<* || $path == *..* ]]; then
        echo "$place: $header must be named by its layer, or stand in angle brackets"
    elif ((${rank[$layer]} < ${#pure[@]})) && [[ ! $path =~ ^([a-z_]+|[a-z0-9]*intrin\.h)$ ]]; then
        echo "$place: $layer is pure, and $header is not a header of standard C++ or of the processor"
    fi
}

objections=$(
    grep --recursive --line-number --only-matching --include='*.h' --include='*.cpp' \
        --perl-regexp '^\s*#\s*include\s*\K(<.*?>|".*?"|\S+)' src |
        while IFS=: read -r file line header; do
            layer=${file#src/}
            objection "$file:$line" "${layer%%/*}" "$header"
        done
)
[[ -z $objections ]] || { echo "$objections" >&2 && exit 1; }
