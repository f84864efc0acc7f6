# Any finite algebra, as a record with a `size` and lists of `operations` and `relations`. Each of those has an
# `arity` and flat `cells`, in which the last argument varies fastest. A cell 0 is undefined, or false.

CellArgument := {size, arity, cell, i} -> QuoInt(cell - 1, size ^ (arity - i)) mod size + 1;;

# The group of a coloured digraph, with a vertex for each element, for each element as an i-th argument, and
# for each cell. Digraphs finds it with bliss.
AlgebraAutomorphisms := function(algebra)
  local n, symbols, most, out, colours, k, cell, value, heads, used, group;
  n := algebra.size;
  symbols := Concatenation(algebra.operations, algebra.relations);
  most := Maximum(Concatenation([0], List(symbols, symbol -> symbol.arity)));
  out := List([1 .. n], x -> List([1 .. most], i -> n * i + x));
  Append(out, List([1 .. n * most], x -> []));
  colours := List([1 .. Length(out)], vertex -> QuoInt(vertex - 1, n));
  for k in [1 .. Length(symbols)] do
    for cell in [1 .. Length(symbols[k].cells)] do
      value := symbols[k].cells[cell];
      if value <> 0 then
        heads := List([1 .. symbols[k].arity], i -> n * i + CellArgument(n, symbols[k].arity, cell, i));
        if k <= Length(algebra.operations) then
          Add(heads, value);
        fi;
        Add(out, heads);
        Add(colours, most + k);
      fi;
    od;
  od;
  used := Set(colours);
  group := AutomorphismGroup(Digraph(out), List(colours, colour -> PositionSorted(used, colour)));
  return Group(List(GeneratorsOfGroup(group), p -> RestrictedPerm(p, [1 .. n])), ());
end;;

# The maps that fix every argument but one. The extra point size + 1 stands for undefined.
BasicTranslations := function(algebra)
  local n, found, operation, cells, place, stride, cell;
  n := algebra.size;
  found := [];
  for operation in algebra.operations do
    cells := List(operation.cells, value -> (value - 1) mod (n + 1) + 1);
    for place in [1 .. operation.arity] do
      stride := n ^ (place - 1);
      for cell in Filtered([1 .. Length(cells)], cell -> QuoInt(cell - 1, stride) mod n = 0) do
        Add(found, Concatenation(cells{cell + stride * [0 .. n - 1]}, [n + 1]));
      od;
    od;
  od;
  return Set(found);
end;;

# A partition is the list of the least member of each point's block. This is the least one above `labels`
# that holds the pairs, and the images under the maps of each pair that it had to merge.
MergedLabels := function(labels, pairs, maps)
  local pair, ends, map;
  labels := ShallowCopy(labels);
  for pair in pairs do
    ends := Set(labels{pair});
    if Length(ends) = 2 then
      labels{Positions(labels, ends[2])} := 0 * Positions(labels, ends[2]) + ends[1];
      for map in maps do
        if labels[map[pair[1]]] <> labels[map[pair[2]]] then
          Add(pairs, map{pair});
        fi;
      od;
    fi;
  od;
  return labels;
end;;

# The joins of the principal congruences that keep undefined apart.
AlgebraCongruences := function(algebra)
  local n, maps, principal, found, other;
  n := algebra.size;
  maps := BasicTranslations(algebra);
  principal := Set(Combinations([1 .. n], 2), pair -> MergedLabels([1 .. n + 1], [pair], maps));
  found := [[1 .. n]];
  for other in Filtered(principal, labels -> labels[n + 1] = n + 1) do
    UniteSet(found, Set(found, labels -> MergedLabels(labels, List([1 .. n], x -> [x, other[x]]), [])));
  od;
  return found;
end;;
