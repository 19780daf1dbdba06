// The .nle language; docs/language.md gives its meaning.
//
// Every decision takes one token of lookahead, so the parser needs no prediction and keeps no cache. For that, a filter between
// lexer and parser (Syntax/TokenStream.cs) settles what depends on a token's neighbours:
//   - It drops a NEWLINE inside ( ) or [ ], after a token that cannot end a statement, and before `then`, `else` or `{`.
//   - It supplies the `;` that may be left out before `}` and at the end of the text.
//   - A NAME before `:` is a LABEL, a NAME that `in` gives a range is an INDEX, and any word after `.` is a NAME.
//   - It puts TOUCH between a number and a name or bracket that touches it, and splits WHOLE_THEN_DOTS.
//   - The NAME `with` after a STRING is WITH. Anywhere else it is an ordinary name.
//   - The NAME `complex` after a name or a value of a `var` is COMPLEX. `min` or `max` before `(` and an INDEX is MIN or MAX.
//   - The NAME `integral` before `(` and an INDEX is INTEGRAL, and `date` before `(` and a STRING is DATE.
//   - A square bracket after a number, a closing bracket or a name that is being declared is one UNIT, up to its end; see
//     Syntax/Units. So is a PERCENT there, unless it ends an uncertainty.
grammar Nle;

tokens { LABEL, INDEX, TOUCH, WITH, COMPLEX, MIN, MAX, INTEGRAL, DATE, UNIT }

// Statements

model      : block EOF ;
block      : (statement | loop | NEWLINE | SEMICOLON)* ;
loop       : loopHeader block CLOSE_BRACE ;
loopHeader : FOR generator (COMMA generator)* OPEN_BRACE ;
statement  : (variables | parameter | definition | table | inclusion | objective | relation) (NEWLINE | SEMICOLON) ;

variables  : VAR declarator (COMMA declarator)* (COMPLEX attributes? | attributes COMPLEX?)? ;
attributes : bounds startValue? | startValue bounds? ;
bounds     : IN OPEN_SQUARE expression COMMA expression CLOSE_SQUARE UNIT? ;
startValue : START expression ;
parameter  : PARAM declarator EQUAL value (PLUS_MINUS value PERCENT?)? ;
definition : LET declarator formals? EQUAL value ;
table      : DATA declarator EQUAL STRING (WITH setting (COMMA setting)*)? ;
setting    : NAME EQUAL (STRING | NUMBER) ;
objective  : (MINIMIZE | MAXIMIZE) (LABEL COLON)? expression ;
inclusion  : INCLUDE STRING ;
relation   : (LABEL COLON)? expression ((comparison | TILDE) expression)* (PLUS_MINUS expression PERCENT?)? ;

declarator : NAME dimensions? UNIT? ;
dimensions : OPEN_SQUARE (generator | range) (COMMA (generator | range))* CLOSE_SQUARE ;
formals    : OPEN_ROUND (NAME UNIT? (COMMA NAME UNIT?)*)? CLOSE_ROUND UNIT? ;
value      : expression ;

generator  : INDEX IN range filter? ;
range      : expression DOTS expression ;
filter     : WHERE condition ;

// Expressions. A chain of operators is a loop, so its length costs no stack. It is grouped by precedence, loosest first:
//   or;  and;  not;  comparisons, which chain          (in a condition)
//   else;  + -;  * / @ TOUCH;  a sign;  ^ to the right (in an expression)

condition   : NOT* expression ((comparison | (AND | OR) NOT*) expression)* ;
comparison  : EQUAL | NOT_EQUAL | LESS | LESS_EQUAL | GREATER | GREATER_EQUAL ;
expression  : operand ((PLUS | MINUS | TIMES | DIVIDE | AT | POWER | TOUCH) operand)* ;
operand     : (PLUS | MINUS | conditional)*
              ((NUMBER | PI | INF | reduction | integration | day | group | list) UNIT? | NAME (arguments UNIT? | column? (indices part?)?))
              DEGREE? SUPERSCRIPT? ;
conditional : IF condition THEN expression ELSE ;
arguments   : OPEN_ROUND (expression (COMMA expression)*)? CLOSE_ROUND ;
column      : DOT (NAME | STRING) ;
indices     : OPEN_SQUARE expression slice? (COMMA expression slice?)* CLOSE_SQUARE ;
slice       : DOTS expression ;
part        : DOT NAME ;
reduction   : (SUM | PROD | MIN | MAX) OPEN_ROUND (generator COMMA)* expression CLOSE_ROUND ;
integration : INTEGRAL OPEN_ROUND (limits COMMA)+ expression CLOSE_ROUND ;
limits      : INDEX IN expression DOTS expression ;
day         : DATE OPEN_ROUND STRING CLOSE_ROUND ;
group       : OPEN_ROUND condition CLOSE_ROUND ;
list        : OPEN_SQUARE item (COMMA item)* CLOSE_SQUARE ;
item        : expression ;

// Tokens. Syntax/Scanner.cs reads the same ones without an object each, and a test holds the two equal.

VAR : 'var' ;  PARAM : 'param' ;  LET : 'let' ;  DATA : 'data' ;  FOR : 'for' ;
IN : 'in' ;  START : 'start' ;  WHERE : 'where' ;  IF : 'if' ;  THEN : 'then' ;  ELSE : 'else' ;
AND : 'and' ;  OR : 'or' ;  NOT : 'not' ;  SUM : 'sum' ;  PROD : 'prod' ;
MINIMIZE : 'minimize' ;  MAXIMIZE : 'maximize' ;
PI : 'pi' | 'π' ;  INF : 'inf' | '∞' ;
INCLUDE : 'include' ;

NAME            : [\p{L}_] [\p{L}\p{M}\p{Nd}_₀-₉]* ;
NUMBER          : (DIGITS ('.' DIGITS?)? | '.' DIGITS) ([eE] (PLUS | MINUS)? DIGITS)? ;
WHOLE_THEN_DOTS : DIGITS '..' ;  // or 1..n would start with the number "1."
SUPERSCRIPT     : [⁺⁻]? [⁰¹²³⁴-⁹]+ ;
DEGREE          : '°' ;
STRING          : ["“”„] ~["“”„\r\n\u0085\u2028\u2029]* ["“”„] ;

PLUS : '+' ;  MINUS : [\-−–‐‑] ;  TIMES : [*×·⋅∙∗] ;  DIVIDE : [/÷∕] ;  AT : '@' ;  POWER : '^' | '**' ;
EQUAL : '=' | '==' ;  NOT_EQUAL : '!=' | '≠' ;  LESS : '<' ;  LESS_EQUAL : '<=' | [≤⩽] ;  GREATER : '>' ;  GREATER_EQUAL : '>=' | [≥⩾] ;
TILDE : '~' ;  PLUS_MINUS : '±' | '+/' MINUS ;  COMMA : ',' ;  COLON : ':' ;  DOTS : '..' ;  DOT : '.' ;  SEMICOLON : ';' ;
OPEN_ROUND : '(' ;  OPEN_SQUARE : '[' ;  OPEN_BRACE : '{' ;  CLOSE_ROUND : ')' ;  CLOSE_SQUARE : ']' ;  CLOSE_BRACE : '}' ;
PERCENT : '[' ' '* '%' ' '* ']' ;

NEWLINE          : '\r\n' | [\r\n\u0085\u2028\u2029] ;
SPACE            : [\t\u000B\f\u001A\p{Zs}]+ -> skip ;
LINE_COMMENT     : ('#' | '//') ~[\r\n\u0085\u2028\u2029]* -> skip ;
BLOCK_COMMENT    : '/*' COMMENT_TEXT '*'+ '/' -> channel(HIDDEN) ;  // one that spans lines ends a statement as a line break does
UNCLOSED_COMMENT : '/*' COMMENT_TEXT '*'* EOF ;
STRAY            : . ;

fragment DIGITS       : [0-9]+ ;
fragment COMMENT_TEXT : (~'*' | '*'+ ~[*/])* ;
