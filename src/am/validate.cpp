// amvalidate(): whether an operator class and its family are complete, and mean what the index
// takes them to mean. Like the built-in methods, it reports each fault at level INFO.
#include "am/entry_points.h"
#include "am/schema.h"

namespace ubtree {
namespace {

class Validator {
 public:
  Validator(Oid family, const char* name) : family_(family), name_(name) {}

  bool sound() const { return sound_; }

  void check_procedure(const FormData_pg_amproc& procedure) {
    const char* name = format_procedure(procedure.amproc);
    if (procedure.amprocnum != kClassProcedure ||
        procedure.amproclefttype != procedure.amprocrighttype) {
      fault(psprintf("function %s with an invalid support number or types", name));
    } else if (!has_class_signature(procedure.amproc)) {
      fault(psprintf("function %s with the wrong signature", name));
    } else if (class_of(procedure.amproclefttype) == nullptr) {
      fault(psprintf("function %s, which does not serve type %s", name,
                     format_type_be(procedure.amproclefttype)));
    }
  }

  void check_operator(const FormData_pg_amop& member) {
    const char* name = format_operator(member.amopopr);
    const OperatorClass* found = class_of(member.amoplefttype);
    if (member.amoppurpose != AMOP_SEARCH) {
      fault(psprintf("operator %s with an invalid ORDER BY specification", name));
    } else if (!check_amop_signature(member.amopopr, BOOLOID, member.amoplefttype,
                                     member.amoprighttype)) {
      fault(psprintf("operator %s with the wrong signature", name));
    } else if (found == nullptr) {
      fault(psprintf("operator %s, but no support function for its left type", name));
    } else if (!found->supports(member.amopstrategy, member.amoprighttype)) {
      fault(psprintf("operator %s with the unsupported strategy %d", name, member.amopstrategy));
    } else if (!compares_as(member.amopopr, member.amopstrategy)) {
      fault(psprintf("operator %s, which does not mean strategy %d", name, member.amopstrategy));
    }
  }

  void check_complete(Oid type) {
    const OperatorClass* found = class_of(type);
    if (found == nullptr) {
      fault(psprintf("no usable support function for type %s", format_type_be(type)));
      return;
    }
    for (int16 strategy = 1; strategy <= BTMaxStrategyNumber; ++strategy) {
      if (found->supports(strategy, type) &&
          !OidIsValid(get_opfamily_member(family_, type, type, strategy))) {
        fault(psprintf("no operator of strategy %d for type %s", strategy, format_type_be(type)));
      }
    }
  }

 private:
  static bool has_class_signature(Oid procedure) {
    return check_amproc_signature(procedure, INTERNALOID, true, 1, 1, INTERNALOID);
  }

  // Whether some B-tree family gives the operator the same meaning.
  static bool compares_as(Oid operator_oid, int strategy) {
    const List* meanings = get_op_btree_interpretation(operator_oid);
    for (int i = 0; i < list_length(meanings); ++i) {
      if (static_cast<OpBtreeInterpretation*>(list_nth(meanings, i))->strategy == strategy) {
        return true;
      }
    }
    return false;
  }

  const OperatorClass* class_of(Oid type) const {
    const Oid procedure = get_opfamily_proc(family_, type, type, kClassProcedure);
    if (!OidIsValid(procedure) || !has_class_signature(procedure)) return nullptr;
    return call_class_procedure(procedure, type);
  }

  void fault(const char* what) {
    ereport(INFO, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
            errmsg("the family of operator class \"%s\" has %s", name_, what));
    sound_ = false;
  }

  Oid family_;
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

  Validator validator(form.opcfamily, NameStr(form.opcname));
  for_each_member<FormData_pg_amproc>(
      AMPROCNUM, form.opcfamily, [&](const auto& member) { validator.check_procedure(member); });
  for_each_member<FormData_pg_amop>(AMOPSTRATEGY, form.opcfamily,
                                    [&](const auto& member) { validator.check_operator(member); });
  validator.check_complete(form.opcintype);
  ReleaseSysCache(tuple);
  return validator.sound();
}

}  // namespace ubtree
