using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [
    (name = "main", worker = (
      modules = [
        (name = "worker.js", esModule = embed "bundle.js"),
        (name = "shiftpoint.wasm", wasm = embed "node_modules/shiftpoint/dist/workerd/shiftpoint.wasm"),
      ],
      compatibilityDate = "2025-01-01",
    )),
    # The worker may reach no other host.
    (name = "internet", network = (allow = [])),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);
