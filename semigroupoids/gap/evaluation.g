# A value as generators, as a right Cayley graph, or as a table. Elements and states are counted from 1.

EmitMaps := function(maps)
  local degree;
  degree := Maximum(1, Maximum(List(maps, DegreeOfTransformation)));
  Emit(["maps", List(maps, map -> OnTuples([1 .. degree], map))]);
end;;

EmitValue := function(value, most, mostInTable)
  local size, elements, generators;
  if IsList(value) and not IsEmpty(value) and ForAll(value, row -> IsList(row) and ForAll(row, IsPosInt)) then
    Emit(["table", value]);
    return;
  elif not IsMagma(value) or (IsFinite(value) and Size(value) = 0) then
    Emit(["other", ViewString(value)]);
    return;
  elif not IsFinite(value) then
    Emit(["infinite", ViewString(value)]);
    return;
  fi;
  size := Size(value);
  if size > most or (size > mostInTable and not (IsPermGroup(value) or IsTransformationSemigroup(value))) then
    Emit(["large", size]);
  elif IsPermGroup(value) then
    EmitMaps(List(Concatenation([()], GeneratorsOfGroup(value)), AsTransformation));
  elif IsTransformationSemigroup(value) then
    EmitMaps(GeneratorsOfSemigroup(value));
  elif HasIsAssociative(value) and IsAssociative(value) then
    elements := AsSSortedList(value);
    generators := GeneratorsOfMagma(value);
    Emit(["graph", [List(generators, g -> PositionSorted(elements, g)),
                    List(elements, x -> List(generators, g -> PositionSorted(elements, x * g)))]]);
  else
    Emit(["table", MultiplicationTable(AsSSortedList(value))]);
  fi;
end;;
