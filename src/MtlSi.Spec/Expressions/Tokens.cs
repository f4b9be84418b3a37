using System.Globalization;
using Sprache;

namespace MtlSi.Spec;

/// <summary>The words, numbers and signs of the language. Each parser also takes the spaces that follow.</summary>
internal static class Tokens
{
    private static readonly Parser<string> BareWord = Parse.Char(IsWordCharacter, "a name").AtLeastOnce().Text();

    private static readonly Parser<string> Backticked = Quoted('`');

    /// <summary>A name; a backticked part may follow a dot, as in people.`odd name`.</summary>
    public static readonly Parser<string> Name = Spaced(
        Backticked.Then(
            first => Parse.Char('.').Then(_ => Backticked.Or(BareWord))
                .Select(rest => $"{first}.{rest}")
                .Or(Parse.Return(first)))
            .Or(BareWord.Where(word => !IsKeyword(word)).Then(word => word.EndsWith('.')
                ? Backticked.Select(rest => word + rest).Or(Parse.Return(word))
                : Parse.Return(word))));

    public static readonly Parser<string> Text = Spaced(Quoted('"').Or(Quoted('\'')));

    public static readonly Parser<double> Number = Spaced<double>(input =>
    {
        var length = NumberLength(input.Source.AsSpan(input.Position));
        if (length == 0)
            return Result.Failure<double>(input, "", []);
        var value = double.Parse(input.Source.AsSpan(input.Position, length), CultureInfo.InvariantCulture);
        return double.IsFinite(value)
            ? Result.Success(value, Skip(input, length))
            : throw new ExpressionException("this number is too large", offset: input.Position);
    });

    /// <summary>A whole argument with a wildcard and no space. Two stars are a power.</summary>
    public static readonly Parser<string> Pattern =
        from text in Spaced(
            Parse.Char(c => IsWordCharacter(c) || "*?-~:".Contains(c), "a pattern").AtLeastOnce().Text())
        where text.AsSpan().ContainsAny('*', '?') && !text.Contains("**")
        from end in Parse.Chars(',', ')').Preview()
        where end.IsDefined
        select text;

    /// <summary>
    /// What stands between square brackets, taken as it is, since a predictor may be called school=MS.
    /// </summary>
    public static readonly Parser<string> Subscript = Spaced(Parse.Char('[').Then(_ =>
        Backticked.Or(Text).Token().Then(name => Parse.Char(']').Return(name)).Or(UpToClosingBracket)));

    public static bool IsWordCharacter(char c) => char.IsLetterOrDigit(c) || c is '_' or '.' || (c > 127 && IsMark(c));

    public static bool IsKeyword(string word) =>
        word.ToLowerInvariant() is "and" or "or" or "not" or "in" or "true" or "false";

    /// <summary>Whether the text reads as a name without backticks.</summary>
    public static bool IsPlainName(string text) =>
        text.Length > 0 && text.All(IsWordCharacter) && !IsKeyword(text) && NumberLength(text) == 0;

    public static Parser<string> Keyword(string word) =>
        Spaced(BareWord.Where(found => found.Equals(word, StringComparison.OrdinalIgnoreCase)).Return(word));

    public static Parser<string> Sign(string sign, string? meaning = null) => Spaced<string>(input =>
        input.Source.AsSpan(input.Position).StartsWith(sign)
            ? Result.Success(meaning ?? sign, Skip(input, sign.Length))
            : Result.Failure<string>(input, "", []));

    /// <summary>
    /// Stops the parse where the grammar leaves no other choice, so that the message points at the fault itself.
    /// </summary>
    public static Parser<T> Required<T>(this Parser<T> parser, string wanted) => input =>
        parser(input) is { WasSuccessful: true } result ? result : throw Unexpected(input, wanted);

    public static ExpressionException Unexpected(IInput input, string wanted)
    {
        var rest = input.Source[input.Position..];
        var word = string.Concat(rest.TakeWhile(IsWordCharacter).Take(40));
        var found = word.Length > 0 ? word : StringInfo.GetNextTextElement(rest);
        var message = found switch
        {
            "" => $"expected {wanted}, but the expression ends",
            "=" => "'=' does not compare; write ==",
            "\u201C" or "\u201D" or "\u2018" or "\u2019" =>
                "this is a typographic quote; write a straight one, \" or '",
            "\u2013" or "\u2014" or "\u2212" => "this is a typographic dash; write a plain -",
            _ => $"expected {wanted}, but found '{found}'",
        };
        return new ExpressionException(message, offset: input.Position);
    }

    private static bool IsMark(char c) =>
        char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static Parser<T> Spaced<T>(Parser<T> parser) => parser.Then(value => Parse.WhiteSpace.Many().Return(value));

    // A quote inside is written twice. Backslashes mean nothing, since YAML has had its turn at them.
    private static Parser<string> Quoted(char quote) => input =>
    {
        if (input.AtEnd || input.Current != quote)
            return Result.Failure<string>(input, "", []);
        var (source, start) = (input.Source, input.Position);
        var end = source.IndexOf(quote, start + 1);
        while (end >= 0 && end + 1 < source.Length && source[end + 1] == quote)
            end = source.IndexOf(quote, end + 2);
        if (end < 0)
            throw new ExpressionException($"this {quote} is never closed", offset: start);
        var inside = source[(start + 1)..end].Replace(new string(quote, 2), quote.ToString());
        return Result.Success(inside, Skip(input, end + 1 - start));
    };

    private static IResult<string> UpToClosingBracket(IInput input)
    {
        var depth = 1;
        for (var i = input.Position; i < input.Source.Length; i++)
        {
            depth += input.Source[i] == '[' ? 1 : input.Source[i] == ']' ? -1 : 0;
            if (depth == 0)
                return Result.Success(input.Source[input.Position..i].Trim(), Skip(input, i + 1 - input.Position));
        }

        throw new ExpressionException("this [ is never closed", offset: input.Position - 1);
    }

    // 0 where the digits only begin a name, as in 1415889_a_at.
    private static int NumberLength(ReadOnlySpan<char> text)
    {
        var end = Digits(text, 0);
        var digits = end;
        if (end < text.Length && text[end] == '.')
        {
            end = Digits(text, end + 1);
            digits = end - 1;
        }

        if (digits > 0 && end + 1 < text.Length && text[end] is 'e' or 'E')
        {
            var exponent = text[end + 1] is '+' or '-' ? end + 2 : end + 1;
            end = Digits(text, exponent) > exponent ? Digits(text, exponent) : end;
        }

        return digits == 0 || (end < text.Length && IsWordCharacter(text[end])) ? 0 : end;
    }

    private static int Digits(ReadOnlySpan<char> text, int from) =>
        text[from..].IndexOfAnyExceptInRange('0', '9') is >= 0 and var count ? from + count : text.Length;

    private static IInput Skip(IInput input, int count)
    {
        for (var i = 0; i < count; i++)
            input = input.Advance();
        return input;
    }
}
