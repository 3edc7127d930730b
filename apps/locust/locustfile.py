"""Users that only report made-up requests. Nothing is sent over the network."""

from locust import User, constant, events, task


@events.init_command_line_parser.add_listener
def add_options(parser):
    parser.add_argument("--region", choices=["europe", "asia", "africa"], default="europe")
    parser.add_argument("--coupon", default="SPRING")
    parser.add_argument("--warm-cache", action="store_true", default=False)


def report(method, name, time, size, error=None):
    events.request.fire(request_type=method, name=name, response_time=time, response_length=size, exception=error)


class Shopper(User):
    wait_time = constant(2)

    @task
    def shop(self):
        report("GET", "/catalog", 40, 2048)
        report("GET", "/search", 120, 512)
        report("POST", "/checkout", 350, 64, RuntimeError("Card declined"))


class Manager(User):
    wait_time = constant(2)

    @task
    def review(self):
        report("GET", "/reports", 800, 4096)
        report("PUT", "/stock", 75, 128, TimeoutError("Warehouse is busy"))


class Auditor(User):
    wait_time = constant(5)

    @task
    def audit(self):
        raise ValueError("Ledger does not balance")


@events.init.add_listener
def seed(environment, **_):
    """Fills the statistics before the web interface starts."""
    for _ in range(3):
        Shopper(environment).shop()
    Manager(environment).review()
