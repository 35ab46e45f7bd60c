// amvalidate(): whether an operator class and its family are complete, and mean what the index
// takes them to mean. Like the built-in methods, it reports each fault at level INFO.
#include "index/entry_points.h"
#include "opclass/lookup.h"
#include "server/functions.h"

namespace ubtree {
namespace {

class Validator {
 public:
  explicit Validator(const FormData_pg_opclass& form)
      : family_(form.opcfamily),
        input_(form.opcintype),
        method_(form.opcmethod),
        name_(NameStr(form.opcname)) {}

  bool sound() const { return sound_; }

  void check_procedure(const FormData_pg_amproc& procedure) {
    const char* name = format_procedure(procedure.amproc);
    const bool for_options = procedure.amprocnum == kOptionsProcedure;
    if ((procedure.amprocnum != kClassProcedure && !for_options) ||
        procedure.amproclefttype != procedure.amprocrighttype) {
      fault(psprintf("function %s with an invalid support number or types", name));
    } else if (!(for_options ? check_amoptsproc_signature
                             : has_class_signature)(procedure.amproc)) {
      fault(psprintf("function %s with the wrong signature", name));
    } else if (class_of(procedure.amproclefttype) == nullptr) {
      fault(psprintf("function %s, which does not serve type %s", name,
                     format_type_be(procedure.amproclefttype)));
    }
  }

  void check_operator(const FormData_pg_amop& entry) {
    const char* name = format_operator(entry.amopopr);
    const bool sorts = entry.amopstrategy == kSortedStrategy;
    const bool measures = is_distance(entry.amopstrategy);
    const OperatorClass* found = measures ? class_of(entry.amoplefttype) : nullptr;
    const bool by_class =
        found != nullptr && found->distance != nullptr && entry.amoplefttype == entry.amoprighttype;
    const Oid result = by_class ? get_op_rettype(entry.amopopr) : measures ? FLOAT8OID : BOOLOID;
    if ((entry.amoppurpose == AMOP_ORDER) != (sorts || measures)) {
      fault(psprintf("operator %s with an invalid ORDER BY specification", name));
    } else if (!check_amop_signature(entry.amopopr, sorts ? ANYELEMENTOID : result,
                                     entry.amoplefttype, sorts ? TEXTOID : entry.amoprighttype)) {
      fault(psprintf("operator %s with the wrong signature", name));
    } else if (!sorts && !by_class && entry.amopstrategy != kSieveStrategy) {
      check_meaning(entry, name);
    }
  }

  void check_complete(Oid type) {
    ColumnType column{};
    const OperatorClass* found = class_of(type, column);
    if (found == nullptr) {
      fault(psprintf("no usable support function for type %s", format_type_be(type)));
      return;
    }
    const bool built_in =
        symbol_of(get_opfamily_proc(family_, type, type, kClassProcedure)) == "ubtree_class";
    type = column.input;  // in place of a stand-in
    for (const Member& member : found->members) {
      if ((member.right_type == type || member.right_type == kOwnType) &&
          (!built_in || is_essential(*found, member)) &&
          !OidIsValid(
              get_opfamily_member(family_, type, type, static_cast<int16>(member.strategy)))) {
        fault(psprintf("no operator of strategy %d for type %s", member.strategy,
                       format_type_be(type)));
      }
    }
  }

 private:
  // The library's own classes know more operators than the catalog of an older version has.
  static bool is_essential(const OperatorClass& found, const Member& member) {
    return found.is_scalar() && (found.ordered ? member.strategy <= BTMaxStrategyNumber
                                               : member.strategy == BTEqualStrategyNumber);
  }

  static bool has_class_signature(Oid procedure) {
    return check_amproc_signature(procedure, INTERNALOID, true, 1, 1, INTERNALOID);
  }

  // An operator whose left side is any element serves every class of the family.
  void check_meaning(const FormData_pg_amop& entry, const char* name) {
    const OperatorClass* found =
        class_of(entry.amoplefttype == ANYELEMENTOID ? input_ : getBaseType(entry.amoplefttype));
    const Member* member = found == nullptr ? nullptr
                                            : found->member(entry.amopstrategy, entry.amoprighttype,
                                                            entry.amoplefttype);
    if (found == nullptr) {
      fault(psprintf("operator %s, but no support function for its left type", name));
    } else if (member == nullptr) {
      fault(psprintf("operator %s with the unsupported strategy %d", name, entry.amopstrategy));
    } else if (strcmp(member->name, get_opname(entry.amopopr)) != 0) {
      fault(psprintf("operator %s, which does not mean strategy %d", name, entry.amopstrategy));
    }
  }

  const OperatorClass* class_of(Oid type) const {
    ColumnType column{};
    return class_of(type, column);
  }

  const OperatorClass* class_of(Oid type, ColumnType& column) const {
    const Oid procedure = get_opfamily_proc(family_, type, type, kClassProcedure);
    if (!OidIsValid(procedure) || !has_class_signature(procedure)) return nullptr;
    column.input = column.type = type;
    column.method = method_;
    column.keeps_strings = true;
    return call_class_procedure(procedure, column);
  }

  void fault(const char* what) {
    ereport(INFO, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
            errmsg("the family of operator class \"%s\" has %s", name_, what));
    sound_ = false;
  }

  Oid family_;
  Oid input_;
  Oid method_;
  const char* name_;
  bool sound_ = true;
};

template <typename Form, typename Visitor>
void for_each_member(SysCacheIdentifier cache, Oid family, Visitor visit) {
  CatCList* members = SearchSysCacheList1(cache, ObjectIdGetDatum(family));
  for (int i = 0; i < members->n_members; ++i) {
    visit(*reinterpret_cast<const Form*>(GETSTRUCT(&members->members[i]->tuple)));
  }
  ReleaseCatCacheList(members);
}

}  // namespace

bool validate_class(Oid class_oid) {
  HeapTuple tuple = SearchSysCache1(CLAOID, ObjectIdGetDatum(class_oid));
  if (!HeapTupleIsValid(tuple)) elog(ERROR, "cache lookup failed for operator class %u", class_oid);
  const auto& form = *reinterpret_cast<Form_pg_opclass>(GETSTRUCT(tuple));

  Validator validator(form);
  for_each_member<FormData_pg_amproc>(
      AMPROCNUM, form.opcfamily, [&](const auto& member) { validator.check_procedure(member); });
  for_each_member<FormData_pg_amop>(AMOPSTRATEGY, form.opcfamily,
                                    [&](const auto& member) { validator.check_operator(member); });
  validator.check_complete(form.opcintype);
  ReleaseSysCache(tuple);
  return validator.sound();
}

}  // namespace ubtree
