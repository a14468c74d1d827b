"""Reading settings.xml as Maven does. Nothing here connects to anything."""

from pathlib import Path

import pytest

from netcouple.errors import NetcoupleError
from netcouple.server.maven_settings import MavenSettings
from tests.server.maven import login, mirrors, write_settings, xml

pytestmark = pytest.mark.usefixtures("new_user")

ONE, TWO = "http://127.0.0.1/one", "http://127.0.0.1/two"


@pytest.mark.parametrize(
    ("first", "second", "chosen"),
    [
        ("*", "external:*", ONE),
        ("*", "central", TWO),
        ("*,!central", "other, central", TWO),
        ("external:http:*", "external:*", TWO),
        ("snapshots", "other", None),
    ],
)
def test_the_mirror_of_central(first, second, chosen):
    write_settings(mirrors((first, ONE), (second, TWO)))
    assert MavenSettings().mirror() == chosen


def test_the_variable_goes_before_the_users_file_and_that_before_mavens_own(tmp_path, monkeypatch):
    assert MavenSettings().mirror() is None
    write_settings(mirrors(("*", ONE)), file=tmp_path / "maven/conf/settings.xml")
    monkeypatch.setenv("MAVEN_HOME", str(tmp_path / "maven"))
    assert MavenSettings().mirror() == ONE
    write_settings(mirrors(("*", TWO)))
    assert MavenSettings().mirror() == TWO
    monkeypatch.setenv("NETCOUPLE_MAVEN_MIRROR", ONE)
    assert MavenSettings().mirror() == ONE


@pytest.mark.parametrize(("active", "chosen"), [("firm", ONE), ("other", None)])
def test_an_active_profile_may_replace_central(active, chosen):
    repositories = xml("repository", id="central", url=ONE)
    write_settings(
        xml("profiles", xml("profile", id="firm", repositories=repositories)),
        xml("activeProfiles", activeProfile=active),
    )
    assert MavenSettings().mirror() == chosen


def test_variables_are_filled_in(monkeypatch):
    monkeypatch.setenv("TOKEN", "a/b")
    folder = xml("localRepository", "${user.home}/jars")
    write_settings(folder, mirrors(("*", ONE)), login("${env.TOKEN}"))
    assert MavenSettings().mirror() == "http://ann:a%2Fb@127.0.0.1/one"
    assert MavenSettings().local_repository() == Path.home() / "jars"


@pytest.mark.parametrize(
    ("fields", "proxy"),
    [
        ({}, "http://127.0.0.1:3128"),
        ({"active": "false"}, None),
        ({"nonProxyHosts": "other|local*"}, None),
    ],
)
def test_a_proxy_that_is_off_or_exempts_the_host_is_not_used(fields, proxy):
    write_settings(xml("proxies", xml("proxy", host="127.0.0.1", port=3128, **fields)))
    assert MavenSettings().proxy("localhost") == proxy


@pytest.mark.parametrize(
    ("section", "message"),
    [
        (login("{s3cretDUceRs6rjcURo=COQLCE6DU6GtcS5P}"), "is encrypted.*NETCOUPLE_MAVEN_MIRROR"),
        (login("${env.NO_SUCH_TOKEN}"), "needs the variable NO_SUCH_TOKEN"),
        (login("a&s3cret;"), "settings.xml: it is not valid XML at line 1"),
        (xml("mirrors", xml("mirror", mirrorOf="central", url=TWO, blocked="true")), "is blocked"),
    ],
)
def test_settings_that_cannot_be_used(section, message):
    write_settings(section, mirrors(("*", ONE)))
    with pytest.raises(NetcoupleError, match=message) as caught:
        MavenSettings().mirror()
    assert "s3cret" not in str(caught.value)
