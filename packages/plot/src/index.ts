/**
 * Pictures of fields and charts.
 * @module plot
 */

export { type ChartAxis, type LineChartOptions, type LineSeries, lineChart } from "./chart/line-chart.ts";
export { type PolarChartOptions, type PolarSeries, polarChart } from "./chart/polar-chart.ts";
export type { SeriesStyle } from "./chart/svg.ts";
export { type Animation, type AnimationFrame, type AnimationOptions, animation } from "./picture/animation.ts";
export type { MeshField } from "./picture/field.ts";
export type { FigureOptions } from "./picture/figure.ts";
export type { GridField } from "./picture/grid.ts";
export { type MeshPictureOptions, meshPicture } from "./picture/mesh-picture.ts";
export { fieldPicture, gridPicture, type PictureOptions, slicePicture } from "./picture/pictures.ts";
export type { ColorOptions } from "./picture/range.ts";
export type { SliceField } from "./picture/slice.ts";
export type { ComplexPart, FieldValues } from "./picture/values.ts";
export type { View } from "./picture/viewport.ts";
