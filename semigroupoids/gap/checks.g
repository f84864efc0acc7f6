# GAP's answer to each question about a case. A semigroupoid goes over as a semigroup of transformations:
# its own `maps`, or the columns of its `table`. If it is `partial`, that semigroup has a zero for undefined.

Prepared := function(case)
  local n, rows;
  n := case.size;
  if IsBound(case.table) then
    rows := List(case.table, row -> List(row, value -> (value - 1) mod (n + 1) + 1));
    case.elements := List([1 .. n], a -> Transformation(Concatenation(rows{[1 .. n]}[a], [n + 1, a])));
    case.given := case.elements{case.generators};
    case.zero := ConstantTransformation(n + 2, n + 1);
  elif IsBound(case.maps) then
    case.elements := List(case.maps, Transformation);
    case.given := List(case.given, Transformation);
    case.zero := ConstantTransformation(Length(case.maps[1]), Length(case.maps[1]));
  else
    return case;
  fi;
  if case.partial then
    Add(case.elements, case.zero);
  fi;
  case.sorted := ShallowCopy(case.elements);
  case.numbers := [1 .. Length(case.elements)];
  SortParallel(case.sorted, case.numbers);
  case.found := AsSSortedList(Semigroup(case.given, rec(acting := false)));
  return case;
end;;

# Each question gets a semigroup of its own, since what GAP has learnt of one decides which methods it uses.
SemigroupOfCase := case -> Semigroup(case.given, rec(acting := not IsBound(case.table)));;

NumberInCase := {case, x} -> case.numbers[PositionSorted(case.sorted, x)];;

ProductsInCase := {case, factors} -> List([1 .. case.size], a -> List(factors,
  b -> NumberInCase(case, case.elements[a] * case.elements[b]) mod (case.size + 1)));;

# For each element, the least one in its class; or fail if an element shares its class with the adjoined zero.
LabelsInCase := function(case, classes)
  local labels, class, numbers;
  labels := List([1 .. case.size + 1], IdFunc);
  for class in classes do
    numbers := List(AsList(class), x -> NumberInCase(case, x));
    labels{numbers} := 0 * numbers + Minimum(numbers);
  od;
  if Remove(labels) <= case.size then
    return fail;
  fi;
  return labels;
end;;

# The Semigroups package builds a digraph with size^3 edges, so a larger case goes the way of any algebra.
AutomorphismsOfCase := function(case)
  local group, table;
  if IsBound(case.group) then
    return case.group;
  elif not IsBound(case.elements) then
    case.group := AlgebraAutomorphisms(case);
  elif case.size > 128 then
    table := rec(arity := 2, cells := Concatenation(ProductsInCase(case, [1 .. case.size])));
    case.group := AlgebraAutomorphisms(rec(size := case.size, operations := [table], relations := []));
  else
    group := AutomorphismGroup(SemigroupOfCase(case));
    case.group := Group(List(GeneratorsOfGroup(group),
      f -> PermList(List(case.elements, x -> NumberInCase(case, x ^ f)))), ());
  fi;
  return case.group;
end;;

AnswerForCase := function(case, question, claim)
  local semigroup, group, claimed, generated;
  semigroup := IsBound(case.elements);
  if question = "size" then
    return Length(case.found) - Number([case.zero], zero -> case.partial and zero in case.found);
  elif semigroup and case.found <> case.sorted then
    return fail;  # GAP's elements are not the claimed ones, so it cannot number its answers
  elif question = "products" then
    return ProductsInCase(case, case.generators);
  elif question = "idempotents" and semigroup then
    return Intersection([1 .. case.size], List(Idempotents(SemigroupOfCase(case)), x -> NumberInCase(case, x)));
  elif question = "idempotents" then
    return Filtered([1 .. case.size], x -> case.operations[case.product].cells[(x - 1) * case.size + x] = x);
  elif question in ["R-classes", "L-classes", "H-classes", "D-classes"] then
    return LabelsInCase(case, ValueGlobal(Concatenation("Greens", [question[1]], "Classes"))(SemigroupOfCase(case)));
  elif question = "congruences" and semigroup then
    return SortedList(Filtered(List(CongruencesOfSemigroup(SemigroupOfCase(case)),
      congruence -> LabelsInCase(case, EquivalenceRelationPartition(congruence))), IsList));
  elif question = "congruences" then
    return AlgebraCongruences(case);
  elif question = "automorphisms" then
    return Size(AutomorphismsOfCase(case));
  fi;
  # The claimed generators that are automorphisms, then those of GAP's that they do not generate. So the
  # answer is the claim exactly when the two groups are equal.
  group := AutomorphismsOfCase(case);
  claimed := Filtered(claim, images -> PermList(images) <> fail and PermList(images) in group);
  generated := Group(List(claimed, PermList), ());
  return Concatenation(claimed,
    List(Filtered(GeneratorsOfGroup(group), p -> not p in generated), p -> OnTuples([1 .. case.size], p)));
end;;
