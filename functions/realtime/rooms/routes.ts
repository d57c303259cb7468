export * from "./managing.ts";
export { getRoom, listRoomMessages, listRooms } from "./reading.ts";
