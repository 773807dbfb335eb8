import { markdownTable, RUNTIME_NAMES, wholeNumber } from "../markdown.js";

const WAYS = {
  untouched: "untouched",
  plain: "plain",
  ours: "`streamOf`",
  bulk: "with `bulk`",
  whole: "whole",
};

function tableOf(corner, rows) {
  const ways = Object.keys(WAYS).filter((way) => rows.some((row) => way in row));
  const cellsOf = (row) => ways.map((way) => (way in row ? wholeNumber(row[way]) : ""));
  const body = rows.map((row) => [row.label, ...cellsOf(row)]);
  return rows.length ? markdownTable([[corner, ...ways.map((way) => WAYS[way])], ...body]) : "";
}

const nameOf = (work) => (/^[a-z]+[A-Z]/.test(work) ? `\`${work}\`` : work);

export const pacedWorkerTable = ({ workerd }) =>
  tableOf(
    "workerd's CPU time in ms",
    (workerd?.paced ?? []).map((row) => ({ ...row, label: `${nameOf(row.work)}, ${row.pace}` })),
  );

export const pacedServersTable = ({ workerd: _, ...others }) =>
  tableOf(
    "CPU time in ms, to encode",
    Object.entries(others).flatMap(([runtime, { paced = [] }]) =>
      paced.map((row) => ({ ...row, label: `${RUNTIME_NAMES[runtime]}, ${row.pace}` })),
    ),
  );
