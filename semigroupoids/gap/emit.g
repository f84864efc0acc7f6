# How a program answers: Emit(value) appends one line of JSON to the file EmitPath.

AsJson := function(value)
  local pair;
  if IsInt(value) or value = true or value = false then
    return String(value);
  elif value = fail then
    return "null";
  elif IsStringRep(value) and not IsEmpty(value) then
    for pair in [["\\", "\\\\"], ["\"", "\\\""], ["\n", "\\n"]] do
      value := ReplacedString(value, pair[1], pair[2]);
    od;
    return Concatenation("\"", value, "\"");
  fi;
  return Concatenation("[", JoinStringsWithSeparator(List(value, AsJson), ","), "]");
end;;

Emit := function(value)
  if FileString(EmitPath, Concatenation(AsJson(value), "\n"), true) = fail then
    ErrorNoReturn("cannot write to ", EmitPath);
  fi;
end;;

WantPackage := function(name)
  if LoadPackage(name, false) <> true then
    return false;
  elif name = "semigroups" then
    ValueGlobal("libsemigroups").set_report(false);
  fi;
  return true;
end;;

NeedPackage := function(name)
  if not WantPackage(name) then
    ErrorNoReturn("the GAP package ", name, " is not installed, or does not load");
  fi;
end;;
