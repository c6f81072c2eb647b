// @ts-check
// Three services on the loopback address take five orders. The OpenTelemetry SDK traces them, and the spans go
// to standard output as OTLP/JSON, a batch a line, as the collector's file exporter writes them.
// Usage: node shop.js [--faulty]
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT_CONTEXT, SpanKind, defaultTextMapGetter, defaultTextMapSetter, trace } from "@opentelemetry/api";
import { ExportResultCode, W3CTraceContextPropagator } from "@opentelemetry/core";
import { JsonTraceSerializer } from "@opentelemetry/otlp-transformer";
import { resourceFromAttributes } from "@opentelemetry/resources";
import { BasicTracerProvider, BatchSpanProcessor } from "@opentelemetry/sdk-trace-base";

/** @typedef {import("@opentelemetry/api").Context} Context */
/** @typedef {import("@opentelemetry/api").Tracer} Tracer */
/** @typedef {{url: string, stop: () => Promise<void>}} Service */

const faulty = process.argv.includes("--faulty");
const propagator = new W3CTraceContextPropagator();

/** @type {import("@opentelemetry/sdk-trace-base").SpanExporter} */
const exporter = {
  export(spans, done) {
    console.log(new TextDecoder().decode(JsonTraceSerializer.serializeRequest(spans)));
    done({ code: ExportResultCode.SUCCESS });
  },
  async shutdown() {},
};

/**
 * @param {string} service
 * @param {string} operation
 * @param {(order: number, context: Context, tracer: Tracer) => Promise<unknown>} handle
 * @returns {Promise<Service>}
 */
async function serve(service, operation, handle) {
  const provider = new BasicTracerProvider({
    resource: resourceFromAttributes({ "service.name": service }),
    spanProcessors: [new BatchSpanProcessor(exporter, { maxExportBatchSize: 1 })],
  });
  const tracer = provider.getTracer("shop");
  const server = createServer(async (request, response) => {
    const order = Number(request.url?.slice(1));
    const caller = propagator.extract(ROOT_CONTEXT, request.headers, defaultTextMapGetter);
    const span = tracer.startSpan(operation, { kind: SpanKind.SERVER, attributes: { "order.id": order } }, caller);
    await handle(order, trace.setSpan(caller, span), tracer);
    span.end();
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${port}`,
    async stop() {
      server.close();
      await provider.shutdown();
    },
  };
}

const auth = await serve("auth", "verify", () => sleep(30));
const payment = await serve("payment", "charge", (order) => sleep(faulty && order === 3 ? 700 : 20));
const gateway = await serve("gateway", "POST /order", async (order, context, tracer) => {
  /** @type {(name: string, service: Service) => Promise<void>} */
  const call = async (name, service) => {
    const span = tracer.startSpan(name, { kind: SpanKind.CLIENT }, context);
    /** @type {Record<string, string>} */
    const headers = {};
    propagator.inject(trace.setSpan(context, span), headers, defaultTextMapSetter);
    await fetch(`${service.url}/${order}`, { method: "POST", headers });
    // A span that never ends is never exported, and leaves its child an orphan.
    if (!(faulty && order === 5 && service === payment)) span.end();
  };
  const verified = call("call auth", auth);
  if (!(faulty && order === 2)) await verified;
  await Promise.all([verified, call("call payment", payment)]);
});

for (let order = 1; order <= 5; order++) await fetch(`${gateway.url}/${order}`, { method: "POST" });
await Promise.all([gateway, auth, payment].map((service) => service.stop()));
