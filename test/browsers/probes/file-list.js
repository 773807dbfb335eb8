import { jsonBody } from "base64-web-streams/json";

export default async function writeFileList() {
  const { items, files } = new DataTransfer();
  items.add(new File(["fig"], "fig.txt"));
  return (await jsonBody([files, [...files]]).blob()).text();
}
