SetPrintFormattingStatus("*stdout*", false);
verdicts := [];;
for case in Cases do
  Print(case.title, "\n");
  Prepared(case);
  for claim in case.claims do
    answer := AnswerForCase(case, claim[1], claim[2]);
    Add(verdicts, answer = claim[2]);
    if answer = claim[2] then
      Print("  ", claim[1], ": confirmed\n");
    else
      Print("  ", claim[1], ": DIFFERS\n    claimed: ", claim[2], "\n    GAP: ", answer, "\n");
    fi;
  od;
  for claim in case.skipped do
    Add(verdicts, fail);
    Print("  ", claim[1], ": NOT CHECKED, ", claim[2], "\n");
  od;
od;
Print(Number(verdicts, verdict -> verdict = true), " of ", Length(verdicts), " checks confirmed\n");
