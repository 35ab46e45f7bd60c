#include "ri_tree/index.h"

#include "curve_functions/sort_key.h"
#include "ri_tree/interval.h"
#include "server/functions.h"
#include "server/lists.h"
#include "server/relations.h"

namespace ubtree {
namespace {

constexpr std::array<std::string_view, 6> kSpellings{"NB", "VNB", "NVB", "NBV", "(NV)B", "N(VB)"};

// The column that an expression is, but for casts that keep its ticks.
AttrNumber column_of(Node* node) {
  for (;;) {
    if (IsA(node, Var)) return castNode(Var, node)->varattno;
    if (IsA(node, RelabelType)) {
      node = reinterpret_cast<Node*>(castNode(RelabelType, node)->arg);
    } else if (IsA(node, FuncExpr) && (castNode(FuncExpr, node)->funcid == F_INT8_INT2 ||
                                       castNode(FuncExpr, node)->funcid == F_INT8_INT4)) {
      node = nth(castNode(FuncExpr, node)->args, 0);
    } else {
      return InvalidAttrNumber;
    }
  }
}

// Spells out the definition of a B-tree, and notes which columns it uses.
class DefinitionReader {
 public:
  explicit DefinitionReader(Relation index) : index_(index) {}

  std::optional<RiIndex> read(TupleDesc table) {
    const List* expressions = RelationGetIndexExpressions(index_);
    const int keys = IndexRelationGetNumberOfKeyAttributes(index_);
    for (int i = 0, expression = 0; i < keys; ++i) {
      const AttrNumber column = index_->rd_index->indkey.values[i];
      Node* node = column == InvalidAttrNumber ? nth(expressions, expression++)
                                               : column_variable(table, column);
      if (!sorts_as_usual(i, node)) return std::nullopt;
      read_part(node, column != InvalidAttrNumber);
    }
    if (result_.columns.value == InvalidAttrNumber &&
        IndexRelationGetNumberOfAttributes(index_) > keys) {
      result_.columns.value = index_->rd_index->indkey.values[keys];
    }

    const auto* spelling =
        std::find(kSpellings.begin(), kSpellings.end(), std::string_view(letters_.data(), length_));
    if (spelling == kSpellings.end()) return std::nullopt;
    result_.order = static_cast<RiOrder>(spelling - kSpellings.begin());
    return columns_fit(table) ? std::optional(result_) : std::nullopt;
  }

 private:
  bool sorts_as_usual(int key, Node* node) const {
    return index_->rd_indoption[key] == 0 && index_->rd_indcollation[key] == exprCollation(node) &&
           index_->rd_opfamily[key] ==
               lookup_type_cache(exprType(node), TYPECACHE_BTREE_OPFAMILY)->btree_opf;
  }

  void spell(char letter) {
    if (length_ < letters_.size()) letters_[length_++] = letter;
  }

  void read_part(Node* node, bool may_be_value) {
    if (may_be_value && IsA(node, Var)) {
      result_.columns.value = column_of(node);
      spell('V');
    } else if (IsA(node, FuncExpr)) {
      read_call(castNode(FuncExpr, node));
    } else {
      spell('?');
    }
  }

  void read_call(const FuncExpr* call) {
    if (call->args == NIL) return spell('?');
    const std::string_view symbol = symbol_of(call->funcid);
    Node* first = nth(call->args, 0);
    Node* last = static_cast<Node*>(llast(call->args));
    if (symbol == "ubtree_ri_fork" || symbol == "ubtree_ri_fork_range") {
      result_.columns.lower = column_of(first);
      result_.columns.upper = column_of(last);
      spell('N');
    } else if (symbol == "ubtree_ri_lower" || symbol == "ubtree_ri_upper") {
      result_.on_upper = symbol == "ubtree_ri_upper";
      bound_ = column_of(first);
      spell('B');
    } else if ((symbol == "ubtree_z_key" || symbol == "ubtree_hilbert_key") &&
               list_length(call->args) == 2) {
      result_.hilbert = symbol == "ubtree_hilbert_key";
      spell('(');
      read_part(first, true);
      read_part(last, true);
      spell(')');
    } else {
      spell('?');
    }
  }

  bool columns_fit(TupleDesc table) const {
    const RiColumns& columns = result_.columns;
    const auto type_of = [&](AttrNumber column) {
      return column > 0 ? TupleDescAttr(table, column - 1)->atttypid : VOIDOID;
    };
    return BoundType::find(type_of(columns.lower)) && BoundType::find(type_of(columns.upper)) &&
           bound_ == (result_.on_upper ? columns.upper : columns.lower) &&
           (!has_curve(result_.order) || key_cell_function(type_of(columns.value)) != nullptr);
  }

  Relation index_;
  RiIndex result_{};
  AttrNumber bound_ = InvalidAttrNumber;
  std::array<char, 6> letters_;  // one more than any spelling has
  size_t length_ = 0;
};

}  // namespace

std::string_view spelling_of(RiOrder order) { return kSpellings[static_cast<size_t>(order)]; }

Node* column_variable(TupleDesc table, AttrNumber column) {
  const FormData_pg_attribute* attribute = TupleDescAttr(table, column - 1);
  return reinterpret_cast<Node*>(
      makeVar(1, column, attribute->atttypid, attribute->atttypmod, attribute->attcollation, 0));
}

void find_ri_indexes(Relation table, Vector<RiIndex>& indexes) {
  const List* oids = RelationGetIndexList(table);
  for (int i = 0; i < list_length(oids); ++i) {
    Relation index = index_open(list_nth_oid(oids, i), AccessShareLock);
    std::optional<RiIndex> found;
    if (index->rd_rel->relam == BTREE_AM_OID && RelationGetIndexPredicate(index) == NIL) {
      found = DefinitionReader(index).read(RelationGetDescr(table));
    }
    if (found) {
      found->oid = RelationGetRelid(index);
      found->valid = index->rd_index->indisvalid;
      found->readable = found->valid && !is_too_new_for(index, TransactionXmin);
      indexes.push_back(*found);
    }
    index_close(index, found ? NoLock : AccessShareLock);
  }
}

Relation open_ri_table(Oid table, LOCKMODE lock) {
  Relation relation = try_relation_open(table, lock);
  if (relation == nullptr) no_such_relation(table);
  const char kind = relation->rd_rel->relkind;
  if (kind != RELKIND_RELATION && kind != RELKIND_PARTITIONED_TABLE && kind != RELKIND_MATVIEW) {
    ereport(
        ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
        errmsg("\"%s\" is not a table or materialized view", RelationGetRelationName(relation)));
  }
  return relation;
}

void no_ri_tree(Relation table) {
  ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
          errmsg("table \"%s\" has no RI-tree indexes", RelationGetRelationName(table)),
          errhint("ri_create_indexes() creates them."));
}

}  // namespace ubtree
