"""Other systems to link to: a private MariaDB, a small ERP's tables, and a receiver of pushes."""

import json
import os
import shutil
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pymysql
import sqlalchemy as sa

from tests.support.servers import Server, installed


class MariaDbServer(Server):
    def __init__(self):
        install, self.program = installed("mariadb-install-db"), installed("mariadbd", "/usr/sbin")
        super().__init__()
        if os.geteuid() == 0:
            self.user = "mysql"
            shutil.chown(self.folder, self.user)
        self.options = ["--no-defaults", f"--datadir={self.folder}/data", "--innodb-log-file-size=8M"]
        self.options += ["--innodb-flush-log-at-trx-commit=0", "--skip-name-resolve"]
        first = [install, *self.options, "--auth-root-authentication-method=normal", "--skip-test-db"]
        subprocess.run(first, user=self.user, cwd=self.folder, check=True, capture_output=True)

    def command(self):
        listening = ["--bind-address=127.0.0.1", f"--port={self.port}", f"--socket={self.folder}/socket"]
        return [self.program, *self.options, *listening]

    def answers(self):
        try:
            self.run("SELECT 1")
        except pymysql.OperationalError:
            return False
        return True

    def run(self, statement):
        with pymysql.connect(host="127.0.0.1", port=self.port, user="root") as connection:
            connection.cursor().execute(statement)

    def create_database(self, name):
        self.run(f"CREATE DATABASE {name} CHARACTER SET utf8mb4")
        return f"mysql://root@127.0.0.1:{self.port}/{name}"


_TABLES = """
CREATE TABLE part (code CHAR(8), name VARCHAR(40), cost DECIMAL(12, 4), floor_stock INTEGER, stamp TIMESTAMP NULL);
INSERT INTO part VALUES ('007', 'Café table', 12.5, 4, '2027-01-05 10:00:00'), ('LEG', 'Leg', 0.1, NULL, NULL),
    ('TOP', NULL, NULL, 2, '2027-02-20 10:00:00');
CREATE TABLE recipe (parent VARCHAR(8), part VARCHAR(8), amount DOUBLE PRECISION);
INSERT INTO recipe VALUES ('007', 'LEG', 4), ('007', 'TOP', 0.3);
CREATE TABLE bin (part VARCHAR(8), amount DECIMAL(12, 3));
INSERT INTO bin VALUES ('LEG', 10), ('LEG', 2.5), ('TOP', 3);
CREATE TABLE sale (part VARCHAR(8), sold DATE, amount INTEGER, stamp TIMESTAMP NULL);
INSERT INTO sale VALUES ('007', '2027-01-04', 3, '2027-01-04 09:00:00'),
    ('007', '2027-01-11', 1, '2027-01-11 09:00:00'),
    ('007', '2027-02-01', 5, '2027-02-01 09:00:00'), ('007', '2027-02-26', 2, '2027-02-26 09:00:00');
CREATE TABLE demand (num INTEGER, part VARCHAR(8), amount INTEGER, due DATE);
INSERT INTO demand VALUES (501, '007', 6, '2027-03-01'), (502, '007', 2, '2027-03-22');
CREATE TABLE purchase (num VARCHAR(20), pos INTEGER, part VARCHAR(8), amount INTEGER, received INTEGER, due DATE,
    reference VARCHAR(20));
INSERT INTO purchase VALUES ('P1', 10, 'LEG', 8, 3, '2027-03-10', NULL), ('P1', 20, 'TOP', 5, 5, '2027-03-10', NULL)
"""
QUERIES = {
    "items": "SELECT code AS item, name AS description, cost AS unit_cost FROM part",
    "skus": "SELECT code AS item, 'MAIN' AS location, floor_stock AS safety_stock FROM part WHERE floor_stock > 0",
    "bom": "SELECT parent, part AS component, amount AS quantity FROM recipe",
    "stock": "SELECT part AS item, 'MAIN' AS location, amount AS quantity FROM bin",
    "history": "SELECT part AS item, 'MAIN' AS location, sold AS date, amount AS quantity, stamp AS changed FROM sale",
    "sales_orders": """SELECT num AS "order", part AS item, 'MAIN' AS location, amount AS quantity, due FROM demand""",
    "supply_orders": """SELECT num AS "order", pos AS line, 'purchase' AS kind, part AS item, 'MAIN' AS location,
        amount - received AS quantity, due, reference AS released_as FROM purchase""",
}


class Erp:
    def __init__(self, url):
        self.url = url
        self.engine = sa.create_engine(url.replace("mysql:", "mysql+pymysql:"), poolclass=sa.NullPool)

    def fill(self):
        self.run(*_TABLES.split(";"))
        return self

    def run(self, *statements):
        with self.engine.begin() as connection:
            results = [connection.exec_driver_sql(statement) for statement in statements]
            return results[-1].all() if results[-1].returns_rows else None

    def link(self, source="", **changes):
        """Writes erp.toml. A table is given its query, or its keys, or None to leave it out."""
        text = f"[source]\nurl = {json.dumps(self.url)}\n{source}\n"
        for name, given in (QUERIES | changes).items():
            if given:
                keys = {"query": given} if isinstance(given, str) else {"query": QUERIES.get(name)} | given
                text += f"[tables.{name}]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
        Path("erp.toml").write_text(text, encoding="utf-8")
        return "erp.toml"

    def close(self):
        self.engine.dispose()


class Receiver(HTTPServer):
    """Answers with the statuses in `answers`, and then with 204. None hangs up instead."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.requests, self.answers, self.taken = [], [], []

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.requests.append((self.path, self.headers, body))
        status = self.server.answers.pop(0) if self.server.answers else 204
        if status == 204:
            self.server.taken += json.loads(body)["entries"]
        if status:
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

    def log_message(self, *_):
        pass
