"""Pybtex's plain style, mended where it drops a field or sorts by punctuation."""

from typing import Any

from pybtex.style.formatting import plain, toplevel
from pybtex.style.sorting.author_year_title import SortingStyle
from pybtex.style.template import field, join, optional, optional_field, sentence, tag


class _ByFirstLetter(SortingStyle):  # type: ignore[misc]
    def person_key(self, person: Any) -> Any:
        return super().person_key(person).lstrip("{“")  # a title, or a body, in an author's place


class WholeEntries(plain.Style):  # type: ignore[misc]
    default_sorting_style = _ByFirstLetter

    def get_incollection_template(self, entry: Any) -> Any:
        return toplevel[super().get_incollection_template(entry), sentence[optional_field("note")]]

    def get_article_template(self, entry: Any) -> Any:
        if "pages" in entry.fields:  # without which Pybtex leaves out the volume and number
            return super().get_article_template(entry)
        issue = join[optional_field("volume"), optional["(", field("number"), ")"]]
        date = join(sep=" ")[optional_field("month"), field("year")]
        return toplevel[
            self.format_names("author"),
            self.format_title(entry, "title"),
            sentence[tag("em")[field("journal")], issue, date],
            sentence[optional_field("note")],
            self.format_web_refs(entry),
        ]
