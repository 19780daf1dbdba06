using System.Runtime.CompilerServices;
using Antlr4.Runtime;
using ExprSolve.Grammar;
using ExprSolve.Syntax;

namespace ExprSolve.Formats;

/// <summary>The generated parser of grammar/Minibex.g4, held to the limits, with its errors put in the user's words.</summary>
internal sealed class MinibexSyntax : MinibexParser
{
    // A token and its share of the tree take about as much memory as this many nodes of a graph.
    private const int NodesPerToken = 20;

    private readonly DiagnosticBag _diagnostics;
    private readonly ParseOptions _options;
    private int _depth;
    private int _lastErrorLine;

    private MinibexSyntax(DiagnosticBag diagnostics, ParseOptions options)
        : base(new CommonTokenStream(new Tokens(diagnostics.Source.Text, options)), TextWriter.Null, TextWriter.Null) =>
        (_diagnostics, _options) = (diagnostics, options);

    public static FileContext Parse(DiagnosticBag diagnostics, ParseOptions options) => new MinibexSyntax(diagnostics, options).file();

    public static TextSpan SpanOf(IToken token) => new(token.StartIndex, token.StopIndex + 1 - token.StartIndex);

    public static TextSpan SpanOf(ParserRuleContext rule) => new(rule.Start.StartIndex, rule.Stop.StopIndex + 1 - rule.Start.StartIndex);

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (ruleIndex is RULE_expression or RULE_loop && _depth++ > _options.MaxDepth)
            throw LimitException.TooDeep("Brackets and loops", _options.MaxDepth, SpanOf(CurrentToken));
        base.EnterRule(localctx, state, ruleIndex);
    }

    public override void ExitRule()
    {
        _depth -= Context.RuleIndex is RULE_expression or RULE_loop ? 1 : 0;
        base.ExitRule();
    }

    // ANTLR's recovery can stumble again at once, so a line gets one error.
    public override void NotifyErrorListeners(IToken offendingToken, string msg, RecognitionException e)
    {
        if (offendingToken.Line == _lastErrorLine)
            return;
        _lastErrorLine = offendingToken.Line;
        string problem = offendingToken.Type == Eof
            ? "The file ends too soon."
            : $"'{SourceText.Quote(offendingToken.Text)}' cannot stand here.";
        string form = Context.RuleIndex switch
        {
            RULE_file => "A Minibex file has the blocks Constants, Variables and Constraints in that order, and closes with 'end'.",
            RULE_symbols or RULE_symbol or RULE_size => "A declaration is written: x[3] in [0, 1];",
            RULE_function => "A function is written: function f(x) y = x^2; return y + 1; end",
            RULE_loop or RULE_range => "A loop is written: for i = 1:n; … end",
            _ => "Check for a missing operator, bracket or ';' before it.",
        };
        _diagnostics.Report(DiagnosticCode.Unexpected, SpanOf(offendingToken), $"{problem} {form}");
    }

    private sealed class Tokens(string text, ParseOptions options)
        : MinibexLexer(new AntlrInputStream(text), TextWriter.Null, TextWriter.Null)
    {
        private IToken? _held;
        private int _lastType;
        private int _count;

        public override IToken NextToken()
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            IToken token = _held ?? base.NextToken();
            _held = null;
            if (++_count > options.MaxNodes / NodesPerToken + 1000)
                throw MinibexTranslator.TooLarge(SpanOf(token));
            if (token.Type == END && _lastType != SEMICOLON)
                (_held, token) = (token, new CommonToken(token) { Type = SEMICOLON });
            _lastType = token.Type;
            return token;
        }
    }
}
