using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using StreamJsonRpc;

namespace ExprSolve.Cli.Lsp;

/// <summary>The JSON of the protocol.</summary>
internal static class LspFormatter
{
    /// <summary>The formatter that a transport for <see cref="LanguageServer"/> must have. Members are named in camel case.</summary>
    public static SystemTextJsonFormatter Create() => new()
    {
        JsonSerializerOptions =
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Converters = { new LenientStrings() },
        },
    };

    // A buffer may hold half of a surrogate pair, or bytes that are no UTF-8. To refuse such an edit would leave the server's text
    // different from the editor's for good.
    private sealed class LenientStrings : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            try
            {
                return reader.GetString();
            }
            catch (InvalidOperationException) when (reader.TokenType == JsonTokenType.String)
            {
                // Each escape of JSON means the same in a regular expression.
                return Regex.Unescape(Encoding.UTF8.GetString(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan));
            }
        }

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteStringValue(value);
    }
}
