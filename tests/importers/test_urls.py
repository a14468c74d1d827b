"""What is printed and stored of a URL."""

import pytest

from netcouple_importers.text.urls import file_name, is_url, loses_parameters, public_url


@pytest.mark.parametrize(
    "query",
    [
        "ix_id=3",
        "asn__in=4766,2497&depth=2&fields=asn,ix_id&country_code=KR&name__contains=Key%20IX",
        "updated__gt=2025-09-01T00:00:00Z&ipaddr6=2001:7f8:1::a500:2497:1&policy_general=Open",
        "f=j&f=c&raw&empty=",
        "file=peeringdb_2_dump_2025_09_01.json&also=20250901.as-rel2.txt.bz2",
        "author=me&design=ring&keyword=bgp&code=KR",
        "se=1&sp=2&expires=3&policy=open",
        "ref=9fceb02d0ae598e95dc970b74767f19372d61af8",
        "p=data.git;a=blob_plain;f=net.txt",
        "contact=noc@example.org",
    ],
)
@pytest.mark.parametrize(
    "address", ["https://example.org/api/net", "http://[::1]:8080", "http://h:80"]
)
def test_a_filter_is_kept_as_written(address, query):
    url = f"{address}?{query}"
    assert public_url(url) == url and not loses_parameters(url)


@pytest.mark.parametrize(
    "secret",
    [
        *(f"{name}=x" for name in ("api_key", "apiKey", "APIKEY", "api-key", "api%5Fkey", "key")),
        *(f"{name}=x" for name in ("token", "private_token", "client_secret", "password", "pwd")),
        *(f"{name}=x" for name in ("auth", "authCode", "rlkey", "user", "PHPSESSID", "key2")),
        "code=hunter2",
        "password=semi;colon",
        "a=1;token=x",
        "next=https%3A%2F%2Fh%2Fx%3Ftoken%3Dx",
        "mirror=https://me:x@h/x",
        "t=9fceb02d0ae598e95dc970b7",
        "t=aB3-x_Yz9-Qw_e7R-tY_u1I-oP",
        "t=123e4567-e89b-12d3-a456-426614174000",
        "9fceb02d0ae598e95dc970b7",
        "X-Amz-Algorithm=A&X-Amz-Credential=x&X-Amz-Date=1&X-Amz-Expires=9&X-Amz-Signature=x",
        "AWSAccessKeyId=x&Expires=1&Signature=x",
        "Policy=x&Signature=x&Key-Pair-Id=x",
        "X-Goog-Algorithm=A&X-Goog-SignedHeaders=host&X-Goog-Signature=x",
        "GoogleAccessId=me@h&Expires=1&Signature=x",
        "sv=2022-11-02&sr=b&sp=r&st=1&se=2&spr=https&skoid=x&sig=x",
    ],
)
def test_a_secret_is_left_out(secret):
    assert public_url(f"https://h/x?ix_id=3&{secret}&depth=2") == "https://h/x?ix_id=3&depth=2"
    assert public_url(f"https://h/x?{secret}") == "https://h/x"
    assert loses_parameters(f"https://h/x?{secret}")


@pytest.mark.parametrize(
    "login", ["me", "me:pw", "me:p@w", "me:p/w", "me:p?w", "me:p#w", "me:p?w=1", "me:1?w", "t?n"]
)
def test_a_login_is_left_out_whatever_it_holds(login):
    assert public_url(f"https://{login}@h:8/x?a=1#part") == "https://h:8/x?a=1"


def test_a_session_in_the_path_is_left_out():
    assert public_url("http://h/a;v=1/x.txt;jsessionid=7?a=1") == "http://h/a;v=1/x.txt?a=1"


def test_a_name_comes_from_the_path_alone():
    assert file_name("https://me:pw@h/data/my%20net.gml?from=a/b.csv#c") == "my net.gml"
    assert file_name("https://me:pw@h/?a=1") == "h"


def test_only_http_is_a_url():
    assert is_url("HTTPS://example.org/x") and not is_url("ftp://example.org/x")
