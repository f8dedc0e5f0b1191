// One statement of openCypher or ISO GQL, with the arrow of the PathFinder paper (docs/gql.md).
//
// Like Sparql.g4 it is LL(1), recurses only at brackets, and leaves no node for a rule whose name
// ends in "_". Three things keep it so:
// - Where the same characters can start several things, each has a token of its own, and lexer.cpp
//   looks ahead to choose. It also makes a keyword a NAME where that is what is meant.
// - WHERE, ORDER BY and the like are clauses here; abstract/clauses.cpp attaches them to the one
//   before, and checks the order of all.
// - An expression is a flat row of operands and operators; abstract/operators.cpp has their
//   precedence. A literal then costs one rule and not ten, which counts in a long script.
grammar Gql;

options { superClass = ParserBase; }

tokens {
  NAME, PARAMETER, STRING, INTEGER, FLOAT,
  FUNCTION,        // a name, perhaps with dots, before '('
  QUANTIFIER,      // all, any, none or single, before '(' NAME 'IN'
  SUBQUERY,        // EXISTS, COUNT, COLLECT or VALUE, before a query in brackets
  PATH_FUNCTION,   // shortestPath or allShortestPaths
  LITERAL_TYPE,    // DATE and its like, before a string
  COUNTER,         // WITH OFFSET or WITH ORDINALITY
  INDEX_COMMAND,   // from CREATE or DROP to INDEX
  NO_KEYS,         // the () of GROUP BY
  OPEN_PATTERN,    // the '(' of a pattern where an expression could start
  OPEN_SUBPATH,    // a '(' in a pattern that does not start a node
  OPEN_LIST_COMPREHENSION, OPEN_PATTERN_COMPREHENSION,  // '['
  LABEL_OR,        // '|' between labels
  EDGE,            // all of one with no brackets, such as --> or <-
  OPEN_EDGE, CLOSE_EDGE,    // such as <-[ and ]-
  OPEN_ARROW, CLOSE_ARROW,  // such as =[ and ]=>
  LINK,            // a type in an arrow, such as :knows, wdt:P31 or an IRI
  UNKNOWN          // no rule accepts it
}

@parser::postinclude {
#include "parsing/parser_base.hpp"
using pathfinder::parsing::ParserBase;
}

// Queries. The lexer gives EOF for a semicolon too.

statement   : (query | indexCommand)? EOF ;
query       : composite ('NEXT' yield? composite)* ;
yield       : 'YIELD' item (',' item)* ;
composite   : branch (setOperator branch)* ;
setOperator : 'UNION' ('ALL' | 'DISTINCT')? ;
branch      : clause_+ ;

indexCommand: INDEX_COMMAND (NAME | PARAMETER)? ('IF' 'NOT'? 'EXISTS')? ('FOR' pathTerm)?
              ('ON' (':' NAME arguments_ | 'EACH'? (arguments_ | list | call | NAME property)))?
              ('OPTIONS' (map | PARAMETER))? ;

// Clauses

clause_     : matching | inlineCall | optional | unwind | forIn | let | filter | where
            | projection | groupBy | orderBy | skip | limit | 'FINISH'
            | create | merge | set | remove | deletion | foreach ;

optional    : 'OPTIONAL' (matching | inlineCall) ;
matching    : 'MATCH' graphPattern hint* ;
hint        : 'USING' NAME+ (':' NAME ('(' names_ ')')? | 'ON' names_) ;
inlineCall  : 'CALL' imports? '{' query '}' batches? ;
imports     : '(' ('*' | names_)? ')' ;
batches     : 'IN' 'TRANSACTIONS' ('OF' (INTEGER | PARAMETER) ('ROW' | 'ROWS'))? ;
unwind      : 'UNWIND' expression 'AS' NAME ;
forIn       : 'FOR' NAME 'IN' expression (COUNTER NAME)? ;
let         : 'LET' definition (',' definition)* ;
definition  : NAME '=' expression ;
filter      : 'FILTER' 'WHERE'? expression ;
where       : 'WHERE' expression ;

projection  : ('WITH' | 'RETURN') ('DISTINCT' | 'ALL')? ('*' | item) (',' item)* ;
item        : expression ('AS' NAME)? ;
groupBy     : 'GROUP' 'BY' (NO_KEYS | expressions_) ;
orderBy     : 'ORDER' 'BY' sortKey (',' sortKey)* ;
sortKey     : expression ('ASC' | 'ASCENDING' | 'DESC' | 'DESCENDING')?
              ('NULLS' ('FIRST' | 'LAST'))? ;
skip        : ('SKIP' | 'OFFSET') expression ;
limit       : 'LIMIT' expression ;

create      : ('CREATE' | 'INSERT') pathPattern (',' pathPattern)* ;
merge       : 'MERGE' pathPattern action* ;
action      : 'ON' ('CREATE' | 'MATCH') set ;
set         : 'SET' change (',' change)* ;
remove      : 'REMOVE' change (',' change)* ;
change      : target (('=' | '+=') expression | labels)? ;
target      : atom_ (property | subscript)* ;
deletion    : ('DETACH' | 'NODETACH')? 'DELETE' expressions_ ;
foreach     : 'FOREACH' '(' NAME 'IN' expression '|' branch ')' ;

// Patterns

graphPattern: matchMode? pathPattern (',' pathPattern)* ;
matchMode   : 'REPEATABLE' ('ELEMENT' | 'ELEMENTS') 'BINDINGS'?
            | 'DIFFERENT' ('EDGE' | 'EDGES' | 'RELATIONSHIP' | 'RELATIONSHIPS') 'BINDINGS'? ;
pathPattern : (pathVariable pathMode? | pathMode pathVariable?)? (pathFunction | alternatives_) ;
pathVariable: NAME '=' ;
pathFunction: PATH_FUNCTION '(' pathTerm ')' ;
pathMode    : (selector | restrictor) (restrictor | 'PATH' | 'PATHS' | 'GROUP' | 'GROUPS')* ;
selector    : 'ALL' 'SHORTEST'?
            | 'ANY' (INTEGER | 'SHORTEST' | 'CHEAPEST')?
            | 'SHORTEST' INTEGER?
            | 'CHEAPEST' INTEGER ;
restrictor  : 'WALK' | 'WALKS' | 'TRAIL' | 'TRAILS' | 'SIMPLE' | 'ACYCLIC' ;

alternatives_ : pathTerm (('|' | '|+|') pathTerm)* ;
pathTerm    : (node | edge | subpath | arrow)+ ;
node        : '(' filler_ ')' ;
filler_     : NAME? labels? (map | PARAMETER)? where? ;
edge        : (EDGE | OPEN_EDGE NAME? labels? lengths? (map | PARAMETER)? where? steps_ CLOSE_EDGE)
              repeat? ;
subpath     : OPEN_SUBPATH pathVariable? pathMode? alternatives_ where? steps_ ')' repeat? ;
steps_      : succession? cost? ;
succession  : 'WHILE' expression ;
cost        : 'COST' expression ;
lengths     : '*' INTEGER? ('..' INTEGER?)? ;
repeat      : '*' | '+' | '?' | '{' (INTEGER (',' INTEGER?)? | ',' INTEGER?) '}' ;

// In an expression, a pattern has nodes and edges in turn.
barePattern : firstNode ((edge | arrow) node)+ ;
firstNode   : OPEN_PATTERN filler_ ')' ;

labels      : (':' labelUnion)+ | 'IS' labelUnion ;
labelUnion  : labelProduct (LABEL_OR ':'? labelProduct)* ;
labelProduct: labelFactor ('&' labelFactor)* ;
labelFactor : '!'* (NAME | '%' | '(' labelUnion ')') ;

// The arrow, whose expressions are those of docs/paths.md

arrow       : OPEN_ARROW pathMode? NAME? regex CLOSE_ARROW ;
regex       : sequence ('|' sequence)* ;
sequence    : step ('/' step)* ;
step        : '^'? (LINK | negatedSet | '(' regex ')') repeat? ;
negatedSet  : '!' (negatedLink | '(' (negatedLink ('|' negatedLink)*)? ')') ;
negatedLink : '^'? LINK ;

// Expressions

expression  : ('NOT' | '+' | '-')* atom_
              (property | subscript | labelTest | test | infix ('NOT' | '+' | '-')* atom_)* ;
infix       : 'OR' | 'XOR' | 'AND' | '=' | '<>' | '!=' | '<' | '<=' | '>' | '>=' | '=~' | 'IN'
            | ('STARTS' | 'ENDS') 'WITH' | 'CONTAINS' | '+' | '-' | '||' | '*' | '/' | '%' | '^' ;
property    : '.' NAME ;
subscript   : '[' (expression ('..' expression?)? | '..' expression?) ']' ;
labelTest   : ':' labelUnion ;
test        : 'IS' 'NOT'? ('NULL' | 'TRUE' | 'FALSE' | MAYBE | 'LABELED'? labelUnion) ;

atom_       : 'NULL' | 'TRUE' | 'FALSE' | INTEGER | FLOAT | STRING | PARAMETER | typedLiteral
            | variable | bracketed | list | map | call | cast | trim | choice | listComprehension
            | patternComprehension | quantified | reduce | subquery | barePattern | pathFunction ;
typedLiteral: LITERAL_TYPE STRING ;
variable    : NAME ('{' (member (',' member)*)? '}')? ;
member      : '.' (NAME | '*') | NAME (':' expression)? ;
bracketed   : '(' expression ')' ;
list        : '[' expressions_? ']' ;
map         : '{' (NAME ':' expression (',' NAME ':' expression)*)? '}' ;
call        : FUNCTION '(' ('*' | ('DISTINCT' | 'ALL')? expressions_)? ')' ;
cast        : 'CAST' '(' expression 'AS' typeName ')' ;
typeName    : NAME+ ;
trim        : 'TRIM' '(' ('LEADING' | 'TRAILING' | 'BOTH')? expression? 'FROM' expression ')' ;
choice      : 'CASE' expression? when+ ('ELSE' expression)? END_CASE ;
when        : 'WHEN' (expression | comparand | test) (',' (expression | comparand | test))*
              'THEN' expression ;
comparand   : ('=' | '<>' | '!=' | '<' | '<=' | '>' | '>=' | '=~') expression ;

listComprehension    : OPEN_LIST_COMPREHENSION NAME 'IN' expression where? mapping? ']' ;
patternComprehension : OPEN_PATTERN_COMPREHENSION pathVariable? barePattern where? mapping ']' ;
mapping     : '|' expression ;
quantified  : QUANTIFIER '(' NAME 'IN' expression where ')' ;
reduce      : 'REDUCE' '(' NAME '=' expression ',' NAME 'IN' expression mapping ')' ;
subquery    : SUBQUERY ('{' (query | graphPattern where?) '}' | '(' query ')') ;

arguments_  : '(' expressions_ ')' ;
expressions_: expression (',' expression)* ;
names_      : NAME (',' NAME)* ;

// The names that punctuation, and keywords whose own are taken, have in C++

OPEN_BRACE: '{';  CLOSE_BRACE: '}';  OPEN_PAREN: '(';  CLOSE_PAREN: ')';
OPEN_SQUARE: '['; CLOSE_SQUARE: ']'; DOT: '.';         TWO_DOTS: '..';    COMMA: ',';  COLON: ':';
STAR: '*';        PLUS: '+';         DASH: '-';        SLASH: '/';        PERCENT: '%';
CARET: '^';       QUESTION: '?';     BANG: '!';        AMPERSAND: '&';    TILDE: '~';
BAR: '|';         TWO_BARS: '||';    BAR_PLUS_BAR: '|+|';                 PLUS_EQUAL: '+=';
EQUAL: '=';       UNEQUAL: '<>';     BANG_EQUAL: '!='; MATCHES: '=~';
LESS: '<';        GREATER: '>';      AT_MOST: '<=';    AT_LEAST: '>=';
END_CASE: 'END';  MAYBE: 'UNKNOWN';  ONE_EDGE: 'EDGE';
