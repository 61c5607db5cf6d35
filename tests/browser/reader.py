"""What a reader does with a report, and sees in it."""

from pathlib import Path

MEASURE = (Path(__file__).parent / "measure.js").read_text()


class Reader:
    def __init__(self, page, has_script):
        self.page = page
        self.has_script = has_script
        self.details = page.locator("#details")
        self.title = page.locator("#details h2")
        self.rows = page.locator("#tables tbody tr")

    def measure(self):
        """The map as the browser laid it out, once it has painted what was asked for."""
        if self.has_script:
            self.page.evaluate("new Promise((done) => requestAnimationFrame(done))")
        return self.page.evaluate(f"() => {{ {MEASURE}; return measure(); }}")

    def labels(self):
        """The names on the map, none of which may cover anything."""
        seen = self.measure()
        assert seen["faults"] == []
        return seen["labels"]

    def lines(self, kind):
        """The lines of a class, each as the names of its ends."""
        return sorted(line["ends"] for line in self.measure()["lines"] if kind in line["kinds"])

    def place(self, *names):
        """The pixel of a node, or of the middle between two."""
        nodes = self.measure()["nodes"]
        return [sum(nodes[name][axis] for name in names) / len(names) for axis in "xy"]

    def click(self, *names):
        self.page.mouse.click(*self.place(*names))

    def answer(self, question):
        return self.page.locator("article", has=self.page.get_by_role("heading", name=question))

    def choose(self, switch, option):
        self.page.get_by_role("radiogroup", name=switch).get_by_label(option, exact=True).check()

    def options(self, switch):
        return self.page.get_by_role("radiogroup", name=switch).locator("label").all_inner_texts()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def figures(self):
        names, values = (self.details.locator(tag).all_inner_texts() for tag in ("dt", "dd"))
        return dict(zip(names, values))

    def column(self, name):
        index = self.page.locator("#tables th").all_text_contents().index(name)
        return self.rows.locator(f"td:nth-child({index + 1})").all_text_contents()
