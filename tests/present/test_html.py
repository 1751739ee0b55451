from femcore.present.html import as_html


def test_backticks_mark_code_and_the_text_stays_text():
    page = as_html(["The sections are a first choice, and `design --size <b>` looks for the lightest. One ` stays."])
    assert "<code>design --size &lt;b&gt;</code>" in page
    assert page.count("`") == 1
