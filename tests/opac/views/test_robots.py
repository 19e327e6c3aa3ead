from urllib.robotparser import RobotFileParser


def test_crawlers_may_read_titles_and_the_sitemap_but_not_searches(client):
    rules = RobotFileParser()
    rules.parse(client.get("/robots.txt").content.decode().splitlines())
    assert rules.can_fetch("*", "/titles/1")
    assert rules.can_fetch("*", "/libraries/e1/")
    assert rules.can_fetch("*", rules.site_maps()[0])
    assert not rules.can_fetch("*", "/search?subject=Novela")
    assert not rules.can_fetch("*", "/browse/author")
