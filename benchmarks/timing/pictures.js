// The benchmark's own pictures. Like a map, each has colour where its ring of labels would be.
// @ts-check

import { randomBytes } from "node:crypto";
import { greyPng } from "../../end2end/support/png.js";

export const SIDE = 480;

export const raster = () => greyPng(SIDE, SIDE, randomBytes(SIDE * SIDE).map((value) => value >> 1));

/**
 * @param {number} marks how many translucent circles lie behind the one that is clicked
 * @returns {string}
 */
export function scatterPlot(marks) {
  const place = () => (40 + 400 * Math.random()).toFixed(1);
  const circles = Array.from({ length: marks }, () => `<circle cx="${place()}" cy="${place()}" r="9" fill="#14568c" fill-opacity=".3" stroke="#000"/>`);
  const target = '<circle id="a" class="pick" cx="400" cy="240" r="20" fill="#a8201a"/>';
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${SIDE}" height="${SIDE}"><path d="M0 0h480v480H0z" fill="#bde"/>${circles.join("")}${target}</svg>`;
}
