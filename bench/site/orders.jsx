// An order desk of about 5,000 elements.
import * as Mui from "@mui/material";
import React, { memo, useCallback, useState } from "react";
import { createRoot } from "react-dom/client";

const NUMBERS = Array.from({ length: 335 }, (_, n) => 1001 + n);

const Order = memo(({ number, isPicked, toggle }) => (
  <Mui.TableRow hover selected={isPicked}>
    <Mui.TableCell><Mui.Checkbox checked={isPicked} onChange={() => toggle(number)} inputProps={{ "aria-label": `Select order ${number}` }} /></Mui.TableCell>
    <Mui.TableCell><Mui.Link href={`#${number}`}>{number}</Mui.Link></Mui.TableCell>
    <Mui.TableCell>Customer {number % 97}</Mui.TableCell>
    <Mui.TableCell><Mui.Chip label={number % 3 ? "Paid" : "Open"} /></Mui.TableCell>
    <Mui.TableCell>{number % 9} items</Mui.TableCell>
    <Mui.TableCell>${(number * 7) % 500}.00</Mui.TableCell>
  </Mui.TableRow>
));

function Desk() {
  const [picked, setPicked] = useState([]);
  const [note, setNote] = useState("");
  const [stage, setStage] = useState("picking");
  const toggle = useCallback((number) => setPicked((all) => (all.includes(number) ? all.filter((it) => it !== number) : [...all, number])), []);
  return (
    <>
      <Mui.AppBar position="sticky" color="default">
        <Mui.Toolbar>
          <Mui.Typography sx={{ flex: 1 }}>{stage === "shipped" ? `${picked.length} orders shipped: ${note}` : `${picked.length} selected`}</Mui.Typography>
          <Mui.TextField label="Note" value={note} onChange={(event) => setNote(event.target.value)} />
          <Mui.Button onClick={() => setStage("asking")}>Ship</Mui.Button>
        </Mui.Toolbar>
      </Mui.AppBar>
      <Mui.Table size="small">
        <Mui.TableBody>{NUMBERS.map((it) => <Order key={it} number={it} isPicked={picked.includes(it)} toggle={toggle} />)}</Mui.TableBody>
      </Mui.Table>
      <Mui.Dialog open={stage === "asking"}>
        <Mui.DialogTitle>Send these orders?</Mui.DialogTitle>
        <Mui.DialogActions><Mui.Button onClick={() => setStage("shipped")}>Confirm</Mui.Button></Mui.DialogActions>
      </Mui.Dialog>
    </>
  );
}

createRoot(document.getElementById("app")).render(<Desk />);
