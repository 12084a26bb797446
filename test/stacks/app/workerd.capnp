using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [
    (name = "main", worker = (modules = [(name = "main", esModule = embed "worker.bundle.js")], compatibilityDate = "2025-01-01")),
  ],
);
