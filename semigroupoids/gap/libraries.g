# Bulk reading. A chunk of tables is emitted as one string, with the cells, counted from 0, in hexadecimal.

EmitTables := function(order, numbers, digits, tableOf)
  local codes, chunk, number, row;
  codes := List([0 .. order - 1], x -> HexStringInt(16 ^ digits + x){[2 .. digits + 1]});
  chunk := "";
  for number in numbers do
    for row in tableOf(order, number) do
      Append(chunk, Concatenation(codes{row}));
    od;
    if Length(chunk) > 10 ^ 6 then
      Emit(chunk);
      chunk := "";
    fi;
  od;
  if not IsEmpty(chunk) then
    Emit(chunk);
  fi;
end;;

# Each column is a product of the generators' columns, which is far quicker than multiplying every pair.
GroupTable := function(group)
  local elements, moves, columns, queue, x, move;
  elements := AsSSortedList(group);
  moves := List(GeneratorsOfGroup(group), g -> List(elements, x -> PositionSorted(elements, x * g)));
  queue := [PositionSorted(elements, One(group))];
  columns := [];
  columns[queue[1]] := [1 .. Length(elements)];
  for x in queue do
    for move in moves do
      if not IsBound(columns[move[x]]) then
        columns[move[x]] := move{columns[x]};
        Add(queue, move[x]);
      fi;
    od;
  od;
  return TransposedMat(columns);
end;;

# Emits the size of the collection, and then the tables unless there are more than `most`.
EmitCollection := function(order, count, numbers, most, digits, tableOf)
  Emit(count);
  if numbers = fail then
    numbers := [1 .. count];
  fi;
  if Length(numbers) <= most and ForAll(numbers, number -> number <= count) then
    EmitTables(order, numbers, digits, tableOf);
  fi;
end;;
