// SPARQL 1.2 Query and Update, with pathfinder's path language (docs/paths.md).
//
// The grammar is LL(1), and symbols.py fails the build if it stops being so: every choice is then
// a `switch` on one token, and ANTLR's adaptive prediction, with its caches and locks that all
// threads share, never runs. Where one token cannot decide, a rule accepts a little too much and
// translate/ refuses the rest, with a better message than a parser could give.
//
// A rule whose name ends in "_" leaves no node in the tree (tree.hpp). Repetition is written as a
// loop, so that only brackets make the parser recurse. Tokens come from lexer.cpp.
grammar Sparql;

options { superClass = ParserBase; }

tokens {
  IRI, PREFIXED_NAME, BLANK_LABEL, VARIABLE, STRING, LANGUAGE_TAG,
  INTEGER,        // digits alone
  FRACTION,       // a decimal or a double, with no sign
  SIGNED_NUMBER,
  BUILT_IN,       // the name of a function in built_ins.cpp
  UNKNOWN         // no rule accepts it
}

@parser::postinclude {
#include "parsing/parser_base.hpp"
using pathfinder::parsing::ParserBase;
}

// Queries

query       : declaration_* (select | construct | describe | ask) EOF ;
declaration_: base | prefix | version ;
base        : 'BASE' IRI ;
prefix      : 'PREFIX' PREFIXED_NAME IRI ;
version     : 'VERSION' STRING ;

select      : projection from* 'WHERE'? group modifiers_ ;
subquery    : projection 'WHERE'? group modifiers_ ;
construct   : 'CONSTRUCT' (graphTemplate from* 'WHERE'? group | from* 'WHERE' graphTemplate)
              modifiers_ ;
describe    : 'DESCRIBE' ('*' | name_+) from* ('WHERE'? group)? modifiers_ ;
ask         : 'ASK' from* 'WHERE'? group modifiers_ ;

projection  : 'SELECT' ('DISTINCT' | 'REDUCED')? ('*' | (VARIABLE | assignment)+) ;
assignment  : '(' expression 'AS' VARIABLE ')' ;
from        : 'FROM' 'NAMED'? iri_ ;
graphTemplate : '{' triplesBlock? '}' ;

modifiers_  : groupBy? having? orderBy? (limit offset? | offset limit?)? values? ;
groupBy     : 'GROUP' 'BY' groupKey+ ;
groupKey    : VARIABLE | builtIn_ | call | '(' expression ('AS' VARIABLE)? ')' ;
having      : 'HAVING' constraint_+ ;
orderBy     : 'ORDER' 'BY' orderKey+ ;
orderKey    : ('ASC' | 'DESC') bracketed | constraint_ | VARIABLE ;
limit       : 'LIMIT' INTEGER ;
offset      : 'OFFSET' INTEGER ;

// Updates

update      : declaration_* (operation_ (';' declaration_* operation_?)*)? EOF ;
operation_  : load | clear | create | transfer | insert | remove | with ;
load        : 'LOAD' 'SILENT'? iri_ ('INTO' 'GRAPH' iri_)? ;
clear       : ('CLEAR' | 'DROP') 'SILENT'? ('GRAPH' iri_ | 'DEFAULT' | 'NAMED' | 'ALL') ;
create      : 'CREATE' 'SILENT'? 'GRAPH' iri_ ;
transfer    : ('ADD' | 'COPY' | 'MOVE') 'SILENT'? graphOrDefault 'TO' graphOrDefault ;
graphOrDefault : 'DEFAULT' | 'GRAPH'? iri_ ;

insert      : 'INSERT' ('DATA' quads | quads match_) ;
remove      : 'DELETE' (('DATA' | 'WHERE') quads | quads ('INSERT' quads)? match_) ;
with        : 'WITH' iri_ ('DELETE' quads ('INSERT' quads)? | 'INSERT' quads) match_ ;
match_      : usingGraph* 'WHERE' group ;
usingGraph  : 'USING' 'NAMED'? iri_ ;
quads       : '{' triplesBlock? (graphQuads '.'? triplesBlock?)* '}' ;
graphQuads  : 'GRAPH' name_ '{' triplesBlock? '}' ;

// Graph patterns

group       : '{' (subquery | triplesBlock? (element_ '.'? triplesBlock?)*) '}' ;
element_    : alternatives | optional | minus | graph | service | filter | bind | unfold | values ;
alternatives: group ('UNION' group)* ;
optional    : 'OPTIONAL' group ;
minus       : 'MINUS' group ;
graph       : 'GRAPH' name_ group ;
service     : 'SERVICE' 'SILENT'? name_ group ;
filter      : 'FILTER' constraint_ ;
bind        : 'BIND' assignment ;
unfold      : 'UNFOLD' '(' expression 'AS' VARIABLE ',' VARIABLE ',' VARIABLE ('~' VARIABLE)?
              (',' VARIABLE (',' VARIABLE)?)? ')' ;
values      : 'VALUES' (VARIABLE column | '(' VARIABLE* ')' rows) ;
column      : '{' cell_* '}' ;
rows        : '{' row* '}' ;
row         : '(' cell_* ')' ;
cell_       : iri_ | literal_ | tripleTerm | 'UNDEF' ;

// Triples

triplesBlock: triples ('.' triples?)* ;
triples     : term_ properties_ | (blankNode | collection | reifiedTriple) properties_? ;
properties_ : property (';' property?)* ;
property    : verb_ object_ (',' object_)* ;
object_     : node_ (reifier | annotation)* ;
verb_       : VARIABLE | path | pathPattern ;
node_       : term_ | blankNode | collection | reifiedTriple ;
blankNode   : '[' properties_? ']' ;
collection  : '(' node_* ')' ;

tripleTerm  : '<<(' statement_ ')>>' ;
reifiedTriple : '<<' statement_ reifier? '>>' ;
statement_  : node_ (VARIABLE | link_) node_ ;
reifier     : '~' (name_ | BLANK_LABEL | blankNode)? ;
annotation  : '{|' properties_ '|}' ;

// Paths. A bracketedPath with AS or EACH is a path pattern even without a selector or restrictor.

pathPattern : (selector restrictor? | restrictor) bracketedPath ;
selector    : 'ALL' 'SHORTEST'?
            | 'ANY' (INTEGER | 'SHORTEST' | 'CHEAPEST')?
            | 'SHORTEST' INTEGER ('GROUPS' | 'GROUP')?
            | 'CHEAPEST' INTEGER ;
restrictor  : 'WALK' | 'WALKS' | 'TRAIL' | 'TRAILS' | 'SIMPLE' | 'ACYCLIC' ;
bracketedPath : '(' path ('AS' VARIABLE)? each? ')' ;
each        : 'EACH' '(' VARIABLE ',' VARIABLE ',' VARIABLE ('~' VARIABLE)? ')' imports? group
              succession? ('COST' assignment)? ;
imports     : 'WITH' '(' VARIABLE (',' VARIABLE)* ')' ;
succession  : 'WHILE' bracketed ;

path        : sequence ('|' sequence)* ;
sequence    : step ('/' step)* ;
step        : '^'? (link_ | negatedSet | bracketedPath) repeat? ;
negatedSet  : '!' (negatedLink | '(' (negatedLink ('|' negatedLink)*)? ')') ;
negatedLink : '^'? link_ ;
link_       : iri_ | 'a' ;
repeat      : '*' | '+' | '?' | '{' (INTEGER (',' INTEGER?)? | ',' INTEGER) '}' ;

// Expressions. In `?a -1 * 2` the sign is the operator, though it is part of the number's token.

constraint_ : bracketed | builtIn_ | call ;
bracketed   : '(' expression ')' ;
expression  : conjunction ('||' conjunction)* ;
conjunction : comparison ('&&' comparison)* ;
comparison  : sum (('=' | '!=' | '<' | '>' | '<=' | '>=') sum | 'NOT'? 'IN' arguments)? ;
sum         : product (('+' | '-') product | signedProduct)* ;
product     : factor_ (('*' | '/') factor_)* ;
signedProduct : SIGNED_NUMBER (('*' | '/') factor_)* ;
factor_     : unary | primary_ ;
unary       : ('!'+ ('+' | '-')? | '+' | '-') primary_ ;
primary_    : VARIABLE | literal_ | tripleTerm | bracketed | builtIn_ | iriOrCall ;
iriOrCall   : iri_ arguments? ;
call        : iri_ arguments ;
builtIn_    : function | aggregate | exists | previous ;
function    : BUILT_IN arguments ;
arguments   : '(' ('DISTINCT'? expression (',' expression)*)? ')' ;
exists      : 'NOT'? 'EXISTS' group ;
previous    : 'PREV' bracketed ;
aggregate   : 'COUNT' '(' 'DISTINCT'? ('*' | expression) ')'
            | ('SUM' | 'MIN' | 'MAX' | 'AVG' | 'SAMPLE') '(' 'DISTINCT'? expression ')'
            | 'GROUP_CONCAT' '(' 'DISTINCT'? expression (';' 'SEPARATOR' '=' STRING)? ')' ;

// Terms

term_       : name_ | literal_ | BLANK_LABEL | tripleTerm ;
name_       : VARIABLE | iri_ ;
iri_        : IRI | PREFIXED_NAME ;
literal_    : quoted | INTEGER | FRACTION | SIGNED_NUMBER | 'TRUE' | 'FALSE' ;
quoted      : STRING (LANGUAGE_TAG | '^^' iri_)? ;

// The names that punctuation has in C++

OPEN_BRACE: '{';  CLOSE_BRACE: '}';  OPEN_PAREN: '(';  CLOSE_PAREN: ')';
OPEN_SQUARE: '['; CLOSE_SQUARE: ']'; DOT: '.';         COMMA: ',';        SEMICOLON: ';';
STAR: '*';        PLUS: '+';         DASH: '-';        SLASH: '/';        QUESTION: '?';
BAR: '|';         CARET: '^';        BANG: '!';        TWO_CARETS: '^^';  OR: '||';  AND: '&&';
EQUAL: '=';       UNEQUAL: '!=';     LESS: '<';        GREATER: '>';
AT_MOST: '<=';    AT_LEAST: '>=';    TILDE: '~';
OPEN_TRIPLE_TERM: '<<(';  OPEN_REIFIED: '<<';   OPEN_ANNOTATION: '{|';
CLOSE_TRIPLE_TERM: ')>>'; CLOSE_REIFIED: '>>';  CLOSE_ANNOTATION: '|}';
