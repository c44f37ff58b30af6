import {
  column,
  defineCleanFileTable,
  defineFileSource,
  defineFileTable,
  defineModel,
  definePipeline,
  field,
} from "f1lake";

const cars = defineFileTable({
  name: "bronze.cars",
  description: "Made-up rows.",
  file: "cars",
  fields: {
    id: field.integer("Id."),
    speed: field.number("Speed."),
    tyre: field.text("Tyre."),
    pack: field.text("Pack."),
  },
});

const cleanCars = defineCleanFileTable({
  name: "silver.cars",
  description: "Made-up rows.",
  grain: "car",
  key: ["id"],
  source: cars,
  columns: {
    id: column.integer("Id."),
    speed: column.double("Speed."),
    tyre: column.text("Tyre."),
    pack: column.text("Pack.", { role: "label" }),
  },
});

export default definePipeline({
  name: "cars",
  sources: [defineFileSource({ name: "cars", tables: [cars] })],
  tables: [cleanCars],
  models: [
    defineModel({ name: "by_tree", table: "silver.cars", algorithm: "tree", grid: { depth: [1, 3] } }),
    defineModel({ name: "broken", table: "silver.cars", where: "pack = 'back'" }),
    defineModel({ name: "by_line", table: "silver.cars", algorithm: "logistic" }),
  ],
});
