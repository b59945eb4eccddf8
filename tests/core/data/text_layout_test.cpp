#include "core/data/quantity.h"
#include "tests/core/data/table_text.h"
#include "tests/support/errors.h"

namespace swarf::test {
namespace {

struct LayoutCase {
    std::string name, text, expected;
    std::string note = {};  // what the user must be told
};

const std::string kPlain = "Speed {rpm}|Feed {mm/rev}|Thrust {N}; 1000|0.125|250.5; 2000|0.2|310";

const LayoutCase kLayoutCases[] = {
    {"Commas", "Speed (rpm),Feed (mm/rev),Thrust (N)\n1000,0.125,250.5\n2000,0.2,310\n", kPlain},
    {"SemicolonsAndDecimalCommas", "Speed (rpm);Feed (mm/rev);Thrust (N)\r\n1000;0,125;250,5\r\n2000;0,2;310", kPlain},
    {"QuotedDecimalCommas", "Speed (rpm),Feed (mm/rev),Thrust (N)\r1000,\"0,125\",\"250,5\"\r2000,\"0,2\",310\r",
     kPlain},
    {"GroupedWithPoints", "Speed (rpm);Feed (mm/rev);Thrust (N)\n1.000;0,125;250,5\n2.000;0,2;310\n", kPlain,
     "thousands"},
    {"GroupedWithCommas", "Speed (rpm)\tFeed (mm/rev)\tThrust (N)\n1,000\t0.125\t250.5\n2,000\t0.2\t310\n", kPlain,
     "thousands"},
    {"GroupedWithSpaces", "Speed (rpm);Feed (mm/rev);Thrust (N)\n1 000;0,125;250,5\n2\u202F000;0,2;310\n", kPlain},
    {"SepLine", "sep=:\nSpeed (rpm):Feed (mm/rev):Thrust (N)\n1000:0.125:250.5\n2000:0.2:310\n", kPlain},
    {"SingleSpaces", "Speed (rpm) Feed (mm/rev) Thrust (N)\n1000 0.125 250.5\n2000 0.2 310\n", kPlain},
    {"SpacesAndDecimalCommas", "Speed[rpm] Feed[mm/rev] Thrust[N]\n1000 0,125 250,5\n2000 0,2 310\n", kPlain},
    {"CommentedHeader", "# made by a script\n# Speed_rpm Feed_mm_rev Thrust_N\n1.0e3 1.25e-1 2.505e2\n2e3 2e-1 3.1e2\n",
     kPlain},
    {"TabsThatAlign", "Speed (rpm)\tFeed (mm/rev)\tThrust (N)\n1000\t\t0.125\t\t250.5\n2000\t\t0.2\t\t310\n", kPlain},
    {"Markdown",
     "| Speed (rpm) | Feed (mm/rev) | Thrust (N) |\n|---|--:|---|\n| 1000 | 0.125 | 250.5 |\n| 2000 | 0.2 | 310 |\n",
     kPlain},
    {"UnitsRow", "Speed,Feed,Thrust\nrpm,[mm/rev],(N)\n1000,0.125,250.5\n2000,0.2,310\n", kPlain},
    {"UnitsInCells", "Speed,Feed,Thrust\n1000 rpm,0.125 mm/rev,250.5N\n2000 rpm,0.2 mm/rev,0.31 kN\n", kPlain,
     "converted"},
    {"TitlesAndNotes",
     "Drilling trials, March\nOperator,Ann\nDrill diameter,6\n\nSpeed (rpm),Feed (mm/rev),Thrust "
     "(N)\n1000,0.125,250.5\n\n"
     "2000,0.2,310\n\nMeasured by Ann, Bob, and Eve\nRoom temperature,21\n",
     kPlain, "Passed over line 1"},
    {"MetadataRightAbove",
     "Material,Al\nDiameter,6\nSpeed (rpm),Feed (mm/rev),Thrust (N)\n1000,0.125,250.5\n2000,0.2,310\n", kPlain},
    {"BlankColumns", ",,,,,\n,Speed (rpm),,Feed (mm/rev),Thrust (N),\n,1000,,0.125,250.5,\n,2000,,0.2,310,\n,,,,,\n",
     kPlain},
    {"GroupsAboveDistinctNames",
     "Inputs,,Outputs\nSpeed (rpm),Feed (mm/rev),Thrust (N)\n1000,0.125,250.5\n2000,0.2,310\n", kPlain},
    {"RepeatedHeader",
     "Speed (rpm),Feed (mm/rev),Thrust (N)\n1000,0.125,250.5\n\nSpeed (rpm),Feed (mm/rev),Thrust (N)\n2000,0.2,310\n",
     kPlain},
    {"RemarkAmongRows", "Speed (rpm),Feed (mm/rev),Thrust (N)\n1000,0.125,250.5\nnew drill here\n2000,0.2,310\n",
     kPlain, "new drill here"},
    {"SummaryRows",
     "Speed (rpm),Feed (mm/rev),Thrust (N)\n1000,0.125,250.5\n2000,0.2,310\nMean,0.1625,280.25\nStd. dev.,0.05,42\n",
     kPlain, "Mean"},
    {"SecondTable",
     "Speed (rpm),Feed (mm/rev),Thrust (N)\n1000,0.125,250.5\n2000,0.2,310\n\nLevel,Mean thrust\n1,250.5\n2,310\n",
     kPlain, "--first-line 5"},
    {"FullWidth", "Speed（rpm）,Feed（mm/rev）,Thrust（N）\n１０００,０.１２５,250.5\n2000,0.2,310\n", kPlain},
    {"SummaryUnderLabels", "Run,Fz\nA,1\nB,3\nAverage,2\n", "Run|Fz; 'A'|1; 'B'|3", "Average"},
    {"MaxAsALevel", "Coolant,Fz\nMax,1\nMin,3\nMax,2\n", "Coolant|Fz; 'Max'|1; 'Min'|3; 'Max'|2"},
    {"TotalWithoutLabel", "Run,Fz,Mz\n1,10,1.5\n2,20,2\n3,40,3\n,70,6.5\n", "Run|Fz|Mz; 1|10|1.5; 2|20|2; 3|40|3",
     "line 5"},
    {"LastRowWithoutNumber", "Run,Fz,Mz\n1,10,1.5\n2,20,2\n3,40,3\n,71,3\n",
     "Run|Fz|Mz; 1|10|1.5; 2|20|2; 3|40|3; |71|3"},
    {"MissingCells", "a,b,c\n1,,3\nna,5,-\n7,#DIV/0!,9\n#WERT!,N/A,0\n", "a|b|c; 1||3; |5|; 7||9; ||0"},
    {"NoneIsALevel", "Coolant,Fz\nnone,1\nflood,2\n", "Coolant|Fz; 'none'|1; 'flood'|2"},
    {"StrayWord", "a,b\n1,2\n3,broke\n5,6\n7,8\n", "a|b; 1|2; 3|'broke'; 5|6; 7|8", "Row 2 of \"b\""},
    {"StrayWordInFirstRow", "Material,Force\nAl,broke\nTi,6\nCu,8\n", "Material|Force; 'Al'|'broke'; 'Ti'|6; 'Cu'|8"},
    {"FailedTrial", "Run,Fz,Mz\nA,1,2\nB,broke,broke\nC,5,6\nD,7,8\n",
     "Run|Fz|Mz; 'A'|1|2; 'B'|'broke'|'broke'; 'C'|5|6; 'D'|7|8"},
    {"FirstTrialNotMeasured", "Run,Tool,Fz\nA,HSS,na\nB,HSS,5\n", "Run|Tool|Fz; 'A'|'HSS'|; 'B'|'HSS'|5"},
    {"NoHeader", "1,2.5\n3,4.5\n", "Column 1|Column 2; 1|2.5; 3|4.5", "No header"},
    {"NoHeaderUnderTitle", "Trials\nA,2.5,1\nB,4.5,2\n", "Column 1|Column 2|Column 3; 'A'|2.5|1; 'B'|4.5|2",
     "No header"},
    {"NumbersInHeader", "Speed,10,20\n1000,1.5,2.5\n2000,3.5,4.5\n", "Speed|10|20; 1000|1.5|2.5; 2000|3.5|4.5",
     "read as names"},
    {"OneColumn", "Feed (mm/rev)\n0,125\n0,2\n", "Feed {mm/rev}; 0.125; 0.2"},
    {"OneColumnOfTwoWords", "Normal force\n7.84\n8.1\n", "Normal force; 7.84; 8.1"},
    {"TwoColumnsOfWholeNumbers", "a,b\n1,200\n2,300\n", "a|b; 1|200; 2|300"},
    {"IndexWithoutName", ",Fz\n0,1.5\n1,2.5\n", "Column 1|Fz; 0|1.5; 1|2.5"},
    {"HoleSign", "Hole #,#,Fz\n1,1,5\n2,2,6\n", "Hole #|#|Fz; 1|1|5; 2|2|6"},
    {"SignFirst", "#,Fz\n1,5\n2,6\n", "#|Fz; 1|5; 2|6"},
    {"NumberedDrills", "Drill,Fz\n#7,5\n#21,6\n", "Drill|Fz; '#7'|5; '#21'|6"},
    {"Twins", "Fz (N),Fz (N),Fz 2 (N)\n1,2,3\n", "Fz {N}|Fz 3 {N}|Fz 2 {N}; 1|2|3", "numbered"},
    {"TwinsByUnit", "Feed (mm/min),Feed (mm/rev)\n100,0.1\n", "Feed {mm/min}|Feed {mm/rev}; 100|0.1"},
    {"MergedGroups", "Run,Thrust (N),,Torque (Nm),\n,mean,peak,mean,peak\n1,2,3,4,5\n",
     "Run|Thrust mean {N}|Thrust peak {N}|Torque mean {N·m}|Torque peak {N·m}; 1|2|3|4|5"},
    {"UnitOfTheGroup", "Run,Force (N),,,Wear (mm)\n,Fx,Fy,Fz,VB\n1,2,3,4,5\n",
     "Run|Fx {N}|Fy {N}|Fz {N}|VB {mm}; 1|2|3|4|5"},
    {"NumberedRepeats", "Run,Speed,Ra (um),,\n,,1,2,3\n1,500,0.4,0.5,0.6\n2,600,0.7,0.8,0.9\n",
     "Run|Speed|Ra 1 {µm}|Ra 2 {µm}|Ra 3 {µm}; 1|500|0.4|0.5|0.6; 2|600|0.7|0.8|0.9"},
    {"NamesOverTwoRows", "Spindle,Feed,Thrust\nspeed,rate,force\nrpm,mm/min,N\n1,2,3\n",
     "Spindle speed {rpm}|Feed rate {mm/min}|Thrust force {N}; 1|2|3"},
    {"UnitsThatDisagree", "Feed (mm/min),Fz\nmm/rev,N\n0.1,5\n", "Feed|Fz {N}; 0.1|5", "units row"},
    {"QuotedMarks", "\"Feed, actual\",\"Note\nline two\"\n1,\"a \"\"b\"\", c\"\n2,1/4\" drill\n",
     "Feed, actual|Note line two; 1|'a \"b\", c'; 2|'1/4\" drill'"},
    {"SemicolonsInRemarks", "a,b,note\n1,2,x;y\n3,4,z;w\n", "a|b|note; 1|2|'x;y'; 3|4|'z;w'"},
    {"NumbersInNames", "Material\tFz\nAl 6061 T6\t5\nAl 7075 T6\t6\n", "Material|Fz; 'Al 6061 T6'|5; 'Al 7075 T6'|6"},
    {"AlignedWithAGap",
     "Spindle speed   Feed rate   Thrust\n1000            0.10        250\n2000                        310\n3000       "
     "     0.30        400\n",
     "Spindle speed|Feed rate|Thrust; 1000|0.1|250; 2000||310; 3000|0.3|400"},
    {"Dates", "Date;Time;Fz\n01.02.2024;10:30;1,5\n2024-02-03;11:00:05;2\n",
     "Date|Time|Fz; '01.02.2024'|'10:30'|1.5; '2024-02-03'|'11:00:05'|2"},
    {"Percentages", "Load,Fz\n12.5%,1\n40 %,2\n", "Load {%}|Fz; 12.5|1; 40|2"},
    {"LabelsThatLookLikeUnits", "Sample,Fz\n1A,1\n2A,2\n", "Sample|Fz; '1A'|1; '2A'|2"},
    {"Minuses", "a;b\n\u22121,5;2,5-\n-3;+4\n", "a|b; -1.5|-2.5; -3|4"},
    {"MixedMarks", "a;b\n0,5;1\n0.7;2\n", "a|b; 0.5|1; 0.7|2", "each was read as written"},
    {"SlipOfTheComma", "Ra\tb\n0.51\t1\n1,234\t2\n0.7\t3\n", "Ra|b; 0.51|1; '1,234'|2; 0.7|3", "not a number"},
    {"ThreeDecimals", "Ra\tb\n1.234\t1\n2.345\t2\n", "Ra|b; 1.234|1; 2.345|2", "read as a decimal"},
    {"ShortRow", "a,b,c\n1,2\n4,5,6\n", "a|b|c; 1|2|; 4|5|6", "line 2"},
    {"RemarkBesideARow", "a,b\n1,2,chatter\n4,5\n6,7\n", "a|b|Column 3; 1|2|'chatter'; 4|5|; 6|7|"},
    {"SpindleSpeedWithThreeDecimals", "Speed (rpm),Feed\n1.200,0.1\n1.800,0.15\n",
     "Speed {rpm}|Feed; 1.2|0.1; 1.8|0.15", "if it is 1200, take the mark out"},
    {"ThreeDecimalsBesideAWholeNumber", "Run,Fz\n1,98.125\n2,102\n", "Run|Fz; 1|98.125; 2|102"},
    {"Fractions", "Dia (in),Fz\n1/4,1\n1 1/2,2\n0.5,3\n-1¾,4\n", "Dia {in}|Fz; 0.25|1; 1.5|2; 0.5|3; -1.75|4"},
    {"FractionsWithInchMarks", "Size,Fz\n3/8\",1\n1-1/2 in,2\n", "Size {in}|Fz; 0.375|1; 1.5|2"},
    {"FractionsOfALength", "Diameter,Fz\n1/4,1\n1,2\n", "Diameter {in}|Fz; 0.25|1; 1|2", "read in inches"},
    {"FractionAmongMillimetres", "Diameter,Fz\n1/4,1\n6,2\n8,3\n", "Diameter|Fz; '1/4'|1; 6|2; 8|3", "not a number"},
    {"InchesAmongMillimetres", "D (mm),Fz\n1/4\",1\n6,2\n", "D {mm}|Fz; 6.35|1; 6|2", "converted"},
    {"DaysAndThreads", "Day,Tap,Fz\n1/4,1/4-20,1\n2/4,3/8-16,2\n", "Day|Tap|Fz; '1/4'|'1/4-20'|1; '2/4'|'3/8-16'|2"},
    {"TrialsAcross", "Title\n\nSpeed (rpm),1000,2000\nFeed (mm/rev),0.125,0.2\nThrust (N),250.5,310\n", kPlain,
     "Each column of lines 3 to 5"},
    {"TrialsAcrossWithUnits", "Quantity;Unit;Test 1;Test 2\nSpeed;rpm;1000;2000\nTool;;HSS;HM\nFeed;mm/rev;0,125;na\n",
     "Quantity|Speed {rpm}|Tool|Feed {mm/rev}; 'Test 1'|1000|'HSS'|0.125; 'Test 2'|2000|'HM'|", "--trials"},
    {"AnalysisOfVariance", "Source,DF,SS\nSpeed,2,5\nFeed,2,7\n", "Source|DF|SS; 'Speed'|2|5; 'Feed'|2|7"},
    {"MeansOfGroups", "Material,n,Fz\nAl,1,3\nAl,3,5\nAverage,2,4\nTi,1,6\nTi,3,8\nAverage,2,7\n",
     "Material|n|Fz; 'Al'|1|3; 'Al'|3|5; 'Ti'|1|6; 'Ti'|3|8", "line 4 (\"Average\"), line 7"},
    {"AverageAsALevel", "Flow,n,Fz\nLow,1,3\nHigh,3,5\nAverage,2,9\nLow,1,6\n",
     "Flow|n|Fz; 'Low'|1|3; 'High'|3|5; 'Average'|2|9; 'Low'|1|6"},
    {"MeanBesideItsGroup", "Material,Run,Fz\nAl,1,3\nAl,2,5\nAl,Mean,4\nTi,3,6\n",
     "Material|Run|Fz; 'Al'|1|3; 'Al'|2|5; 'Ti'|3|6", "line 4"},
    {"NumberedColumns", "a,b,c,d\n1,2,3,4\n1,900,0.1,5\n", "a|b|c|d; 1|900|0.1|5", "line 2"},
    {"CodedLevels", "a,b,c,d\n1,2,3,4\n2,1,1,5\n", "a|b|c|d; 1|2|3|4; 2|1|1|5"},
    {"GuardedNumbers", "Speed (rpm),Feed (mm/rev),Thrust (N)\n=\"1000\",'0.125,250.5\n=\"2000\",'0.2,310\n", kPlain},
    {"ScaledUnits", "Speed (x1000 rpm),Feed [×10⁻³ mm/rev],Thrust (10^2 N)\n1,125,2.505\n2,200,3.1\n", kPlain,
     "multiplied by 1000"},
    {"ASizeIsNoScale", "Run,Depth (10 mm)\n1,2\n", "Run|Depth (10 mm); 1|2"},
    {"PlusOrMinus", "n,Ra (um)\n1,1.2 ± 0.1\n2,1.4 ± 0.1\n", "n|Ra {µm}; 1|'1.2 ± 0.1'; 2|'1.4 ± 0.1'", "not a number"},
    {"Placeholder", "n,Fz\n1,300\n2,-999\n", "n|Fz; 1|300; 2|-999", "no reading"},
    {"UnitsASpaceApart",
     "Run  Speed  Feed   Thrust\n     rpm    mm/rev N\n1    1000   0.10   250\n2    2000   0.20   310\n",
     "Run|Speed {rpm}|Feed {mm/rev}|Thrust {N}; 1|1000|0.1|250; 2|2000|0.2|310"},
    {"MaxAmongFlows", "Cooling,Flow,Fz\nMQL,Max,3\nMQL,10,2\nMQL,20,4\n",
     "Cooling|Flow|Fz; 'MQL'|'Max'|3; 'MQL'|10|2; 'MQL'|20|4"},
    {"DittoMarks", "n;f\n9;1\n\";2\n\";3\n8;4\n7;5\n", "n|f; 9|1; '\"'|2; '\"'|3; 8|4; 7|5", "not a number"},
    {"SteelsByNumber", "Grade,Fz\n1045,1\n316L,2\n304,3\n", "Grade|Fz; '1045'|1; '316L'|2; '304'|3"},
    {"LastRowNearTheMean", "n,f\n900,0.1\n800,0.16\n700,0.12\n,0.1\n", "n|f; 900|0.1; 800|0.16; 700|0.12; |0.1"},
    {"LastRowOfMiddleLevels", "Run,n,f\n1,700,1\n2,800,2\n3,900,3\n,800,2\n",
     "Run|n|f; 1|700|1; 2|800|2; 3|900|3; |800|2"},
    {"LoneTotal", "n,Fz\n1,10\n2,20\n3,40\n,70\n", "n|Fz; 1|10; 2|20; 3|40; |70", "--last-line 4"},
    {"SplitThousands", "f,Fz,Ra,Note\n0.1,800,2.5,\n0.2,1,150,2.7\n0.3,900,2.9,\n",
     "f|Fz|Ra|Note; 0.1|800|2.5|; 0.2|1|150|2.7; 0.3|900|2.9|", "\"1,150\" on line 3"},
    {"SplitInEveryRow", "n,f,Ra\n900,0,1,\n800,0,2,\n", "n|f|Ra; 900|0|1; 800|0|2", "\"0,1\" on line 2"},
    {"LimitsAroundTheTrials", "Part,n,D\nNominal,,6\nUSL,,6.1\nLSL,,5.9\n1,900,6.02\n2,800,6.04\nCpk,,1.4\n",
     "Part|n|D; 1|900|6.02; 2|800|6.04", "line 2 (\"Nominal\")"},
    {"NominalAsALevel", "Flow,n,Fz\nLow,1,3\nHigh,3,5\nNominal,2,9\n",
     "Flow|n|Fz; 'Low'|1|3; 'High'|3|5; 'Nominal'|2|9"},
    {"SummaryLabelledLast", "n,Fz,Note\n1,3,\n3,6,\n2,4,Average\n1,3,Min\n", "n|Fz|Note; 1|3|; 3|6|",
     "line 4 (\"Average\")"},
    {"AverageAsARating", "n,Fz,Chips\n1,3,Good\n3,5,Poor\n2,4,Average\n",
     "n|Fz|Chips; 1|3|'Good'; 3|5|'Poor'; 2|4|'Average'"},
    {"MaxAsARemark", "n,Fz,Note\n1,3,\n2,5,\n3,9,max\n", "n|Fz|Note; 1|3|; 2|5|; 3|9|'max'"},
    {"SummariesInMoreWords", "Run,Fz\nA,1\nB,4\nOverall mean,2\nAverage (n=2),2\n", "Run|Fz; 'A'|1; 'B'|4",
     "Overall mean"},
    {"SummariesAsSymbols", "Run,Fz\n1,1\n2,4\nØ,2\nσ,2\nΣ,5\nMean thrust,2\n", "Run|Fz; 1|1; 2|4", "Ø"},
    {"ScalesAsFractions", "Feed (0.001 in/rev),VB (1/100 mm),Thrust (0.1 mm/rev)\n4,12,300\n",
     "Feed {in/rev}|VB {mm}|Thrust (0.1 mm/rev); 0.004|0.12|300", "multiplied by 0.001"},
    {"ScaleAfterTheUnit", "Thrust (N x 100),Torque (Nm/10)\n4,12\n", "Thrust {N x 100}|Torque {Nm/10}; 4|12",
     "multiply or to divide"},
    {"SameUnitAgain", "n,f,Fz (N)\n1,2,300\n,,N\n3,4,500\n", "n|f|Fz {N}; 1|2|300; 3|4|500", "line 3"},
    {"LookAlikeLevels", "Coolant,Fz\nDry,1\ndry,2\n", "Coolant|Fz; 'Dry'|1; 'dry'|2", "count as different"},
};

class TextLayout : public testing::TestWithParam<LayoutCase> {};

struct RefusedCase {
    std::string name, text, cause, remedy;
};

const RefusedCase kRefusedCases[] = {
    {"CommaInDoubt", "Speed\tFz\n1,200\t5\n", "line 2, column \"Speed\": \"1,200\" may be 1.2 or 1200", "--decimal"},
    {"PointInDoubt", "Speed;Fz\n850;5\n1.200;6\n", "\"1.200\" may be 1.2 or 1200", "--decimal"},
    {"PastedPointInDoubt", "Speed\tFz\n850\t5\n1.200\t6\n", "\"1.200\" may be 1.2 or 1200", "--decimal"},
    {"PointBetweenCommas", "Run,Thrust\n1,950\n2,1.290\n", "\"1.290\" may be 1.29 or 1290", "--decimal"},
    {"SpindleSpeedBetweenCommas", "n (rpm),Fz\n1.200,5\n1.800,6\n", "\"1.200\" may be 1.2 or 1200", "--decimal"},
    {"BareDecimalCommasAcross", "Speed (rpm),1,2\nFeed (mm/rev),0,1,0,2\nFz (N),3,4\n", "line 2 has 5 cells", "quotes"},
    {"OneCommaAmongPoints", "a\tb\n5.922\t0,5\n6.172\t1\n", "\"5.922\" may be", "--decimal"},
    {"BareDecimalCommas", "Speed,Feed\n1000,0,125\n2000,0,2\n", "line 2 has 3 cells", "quotes"},
    {"OneBareDecimalComma", "a,b,note\n1,0.5,\n2,0,7,\n3,0.9,ok\n", "line 3 has 4 cells", "quotes"},
    {"SplitBeforeAnEmptyCell", "n,f,Fz,Ra\n700,0.1,400,2.1\n800,0,25,650,\n900,0.2,600,2.4\n",
     "line 3 has 5 cells for 4 columns, and \"0,25\"", "quotes"},
    {"UnitChangedMidway", "n,f,Fz (N)\n1,2,300\n2,2,400\n,,kN\n3,4,0.5\n",
     "line 4 changes the unit of \"Fz (N)\" to kN", "--last-line 3"},
    {"SlowSpindleAmongFast", "n (rpm);f\n1,100;0,25\n1600;0,5\n", "\"1,100\" may be 1.1 or 1100", "--decimal"},
    {"GapBetweenSpaces", "a b c\n1 2 3\n4 6\n7 8 9\n", "line 3 has 2 cells", "write na"},
    {"TooFewUnitsBetweenSpaces", "Run Speed Feed Thrust\nrpm  mm/rev  N\n1 1000 0.1 250\n", "line 2 has 3 labels",
     "write -"},
    {"OpenQuote", "a,b\n1,2\n3,\"x\n4,5\n", "line 3: a quote", "close it"},
    {"Empty", " \n\n", "is empty", "saved"},
    {"OnlyAHeader", "a,b\n", "no rows", "add"},
    {"Prose", "Dear Ann,\nhere are the trials.\n", "no numbers", "--separator"},
    {"Binary",
     std::string("\x7F"
                 "ELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\x3E\x01\x01",
                 21),
     "not a text file", "export"},
    {"Job", "{\n  \"holes\": [1, 2]\n}", "is JSON", "CSV"},
    {"WebPage", "<html><table><tr><td>1,2</td></tr></table></html>", "web page", "CSV"},
};

class RefusedText : public testing::TestWithParam<RefusedCase> {};

const auto kCaseName = [](const auto& each) { return each.param.name; };

}  // namespace

TEST_P(TextLayout, GivesTheTableThatWasMeant) {
    const Table table = tableOf(GetParam().text);
    EXPECT_EQ(outline(table), GetParam().expected);
    EXPECT_THAT(notesOf(table), mentions(GetParam().note));
}
INSTANTIATE_TEST_SUITE_P(, TextLayout, testing::ValuesIn(kLayoutCases), kCaseName);

TEST(TextUnits, ThouPerRevolutionIsAFeedPerRevolution) {
    const Table table = tableOf("Feed (thou/rev),Feed (cm/rev)\n4,3\n");
    EXPECT_EQ(quantitiesOf(table), std::vector(2, Quantity::FeedPerRev));
    EXPECT_NEAR(numbersIn(table, 0, "mm/rev").front(), 0.1016, 1e-12);
}

TEST(TextNotes, WholeNumbersThatSuitTheirColumnsGetNone) {
    EXPECT_EQ(notesOf(tableOf("Run,n,Fz,Ra\n1,700,400,\n2,800,650,2\n3,900,600,3\n4,3000,90,\n")), "");
}

TEST_P(RefusedText, NamesTheFileTheCauseAndTheRemedy) {
    EXPECT_THAT(errorOf([] { tableOf(GetParam().text); }), mentions("trials.csv", GetParam().cause, GetParam().remedy));
}
INSTANTIATE_TEST_SUITE_P(, RefusedText, testing::ValuesIn(kRefusedCases), kCaseName);

}  // namespace swarf::test
