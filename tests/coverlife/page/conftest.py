import pytest

from tests.coverlife.page.browser import Server, User, chromium, chromium_path


@pytest.fixture(scope="module")
def browser():
    if not chromium_path():
        pytest.skip("needs Chromium")
    with chromium() as found:
        yield found


@pytest.fixture
def folder(tmp_path):
    (found := tmp_path / "job").mkdir()
    return found


@pytest.fixture
def opened(browser, folder):
    """Starts the page, and gives its user. Neither the server nor the browser may log a fault."""
    users = []

    def start(*arguments):
        server = Server(folder, *arguments)
        users.append(user := User(browser, server.address))
        user.server = server
        return user

    yield start
    for user in users:
        user.page.close()
        user.server.kill()
    for user in users:
        assert "Traceback" not in user.server.errors
        assert user.slips == []
