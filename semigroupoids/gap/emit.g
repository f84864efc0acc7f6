# How a program answers: Emit(value) appends one line of JSON to the file EmitPath.

AsJson := function(value)
  if IsInt(value) or value = true or value = false then
    return String(value);
  elif value = fail then
    return "null";
  elif IsStringRep(value) and not IsEmpty(value) then
    return Concatenation("\"", ReplacedString(ReplacedString(value, "\\", "\\\\"), "\"", "\\\""), "\"");
  fi;
  return Concatenation("[", JoinStringsWithSeparator(List(value, AsJson), ","), "]");
end;;

Emit := function(value)
  if FileString(EmitPath, Concatenation(AsJson(value), "\n"), true) = fail then
    ErrorNoReturn("cannot write to ", EmitPath);
  fi;
end;;

NeedPackage := function(name)
  if LoadPackage(name, false) <> true then
    ErrorNoReturn("the GAP package ", name, " is not installed, or does not load");
  elif name = "semigroups" then
    ValueGlobal("libsemigroups").set_report(false);
  fi;
end;;
