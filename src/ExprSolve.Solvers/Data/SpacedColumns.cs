using System.Text;

namespace ExprSolve.Solvers.Data;

/// <summary>
/// Rewrites a text whose columns are set off by runs of spaces as one with tabs, a block at a time. A space stays inside quotes,
/// after the '#' of a comment, and before a unit as in <c>t (s)</c>.
/// </summary>
internal sealed class SpacedColumns
{
    private char _last = '\n';
    private bool _followsSpace, _isQuoted, _opensComment;

    public string ToTabs(string block)
    {
        var text = new StringBuilder(block.Length);
        foreach (char c in block)
        {
            if (!_isQuoted && c is ' ' or '\t')
            {
                _followsSpace = true;
                continue;
            }

            bool startsLine = _last is '\n' or '\r', endsLine = c is '\n' or '\r';
            if (_followsSpace && !startsLine && !endsLine)
                text.Append(_opensComment || (c is '(' or '[' && _last is not (')' or ']')) ? ' ' : '\t');
            _isQuoted = c == '"' ? !_isQuoted && (_followsSpace || startsLine || _last == '"') : _isQuoted && !endsLine;
            (_last, _followsSpace, _opensComment) = (c, false, startsLine && c == '#');
            text.Append(c);
        }

        return text.ToString();
    }
}
