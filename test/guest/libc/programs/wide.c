#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

static void conversions(void)
{
	static const char *const invalid[] = { "\x80", "\xc0\x80", "\xe2\x28\xa1", "\xed\xa0\x80" };
	mbstate_t state = { 0 };
	wchar_t wide[8], character;
	char bytes[16];

	printf("%zu ", mbstowcs(wide, "aé€😀", 8));
	printf("%x %x %x %zu ", wide[1], wide[2], wide[3], wcstombs(NULL, wide, 0));
	printf("%zu ", wcstombs(bytes, wide, 5));
	printf("%zd ", mbrtowc(&character, "\xe2\x82", 2, &state));
	printf("%d ", mbsinit(&state));
	printf("%zd ", mbrtowc(&character, "\xac", 1, &state));
	printf("%x %d\n", character, wctomb(bytes, 0x20ac));
	for (size_t i = 0; i < sizeof(invalid) / sizeof(*invalid); i++)
		printf("%d ", mblen(invalid[i], 4));
	printf("%ls|%6ls|%.3ls|%lc\n", wide, L"é", L"éé", L'€');
}

static void strings(void)
{
	wchar_t text[32], *rest, *copy = wcsdup(L"één twee");

	wcsncat(wcscat(wcscpy(text, copy), L" drie"), L" vier", 2);
	printf("%zu %ls|%ls|%ls %d\n", wcslen(text), wcschr(text, 't'), wcsrchr(text, 'e'), wcsstr(text, L"dr"),
	       wcscmp(text, copy) > 0);
	for (wchar_t *word = wcstok(text, L" ", &rest); word; word = wcstok(NULL, L" ", &rest))
		printf("<%ls>", word);
	free(copy);
	printf("%ld ", wcstol(L" -0x1fé", &rest, 0));
	printf("%ls %g\n", rest, wcstod(L"2.5e1", NULL));
	printf("%d ", swprintf(text, 32, L"%d é%4ls|%-3s|%.1f", 1, L"€", "é", 2.5));
	printf("%ls ", text);
	printf("%d ", swprintf(text, 4, L"%d", 1234));
	printf("%d ", swscanf(L"é: été", L"é: %ls", text));
	printf("%ls\n", text);
}

static void classes(void)
{
	for (const wchar_t *next = L"aZ5 _éÉßÿŁłΩжЁ中€×\u2003"; *next; next++)
		printf("%x: %d%d%d%d%d%d %x %x\n", *next, !!iswalpha(*next), !!iswupper(*next), !!iswlower(*next),
		       !!iswspace(*next), !!iswpunct(*next), !!iswctype(*next, wctype("digit")), towupper(*next),
		       towlower(*next));
}

int main(void)
{
	char bytes[8];

	printf("%s %zu %d %d\n", setlocale(LC_ALL, NULL), MB_CUR_MAX, wctomb(bytes, L'€'), iswalpha(L'é'));
	printf("%p %s\n", setlocale(LC_ALL, "no such locale"), localeconv()->decimal_point);
	puts(setlocale(LC_ALL, "C.UTF-8"));
	conversions();
	strings();
	classes();
	return 0;
}
